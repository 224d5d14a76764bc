# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/touchscreen/winstar,wf50f-touch.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Ilitek ILI2130 touchscreen of the Winstar WF50F

maintainers:
  - star-tft maintainers <maintainers@star-tft.invalid>

description:
  The chip states its own range. Where touchscreen-size-x and -y are given,
  that range is scaled to them.

allOf:
  - $ref: touchscreen.yaml#

properties:
  compatible:
    const: winstar,wf50f-touch

  reg:
    const: 0x41

  interrupts:
    description: Active low; use the falling edge. Without it the chip is polled.
    maxItems: 1

  reset-gpios:
    description: Active low. Without it the chip is never put to sleep.
    maxItems: 1

  vcc-supply:
    description: The chip's supply.

  iovcc-supply:
    description: The supply of its pins, where that is another.

  poll-interval:
    description: Milliseconds between polls.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 100
    default: 16

  linux,no-checks:
    type: boolean
    description:
      The driver only sets the chip up and uses it. It neither tests the chip and
      its wires, nor tries to recover from what such tests would find.

  linux,no-idle-reads:
    type: boolean
    description:
      The chip must not be read between touches, as it then gives garbage or
      resets. A chip without an interrupt is polled all the same.

  rotation:
    description:
      Degrees by which the picture is turned clockwise on the glass. Positions
      are turned with it, after the touchscreen-* properties have been applied.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    default: 0

  wakeup-source: true

  winstar,range-x:
    description: The number of positions along the chip's X, if it states a wrong one.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 32768

  winstar,range-y:
    description: The number of positions along the chip's Y, if it states a wrong one.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 32768

  winstar,release-timeout-ms:
    description:
      A finger that goes unreported for this long counts as lifted. Raise it
      for firmware that keeps quiet about a finger that lies still.
    minimum: 200
    default: 1000

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        touchscreen@41 {
            compatible = "winstar,wf50f-touch";
            reg = <0x41>;
            interrupt-parent = <&gpio>;
            interrupts = <27 2>;
            reset-gpios = <&gpio 26 1>;
            touchscreen-size-x = <800>;
            touchscreen-size-y = <480>;
            rotation = <90>;
        };
    };
