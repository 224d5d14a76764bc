# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/winstar,wf57m.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Winstar WF57M serial display

maintainers:
  - star-tft maintainers <maintainers@star-tft.invalid>

description:
  A 320x240 TFT module whose microcontroller takes drawing commands, over SPI or
  a UART at 19200 baud. It also serves a touch sensor, the backlight, a PWM pin
  and, on the UART, four switches. The node is a child of the SPI controller or
  of the serial port. The vendor does not document how shapes are drawn, so
  properties say what the module's firmware is known to do.

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - $ref: /schemas/input/touchscreen/touchscreen.yaml#

properties:
  compatible:
    const: winstar,wf57m

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 2000000

  spi-cpha: true
  spi-cpol: true

  reset-gpios:
    maxItems: 1

  power-supply: true

  linux,no-checks:
    type: boolean
    description:
      The driver only sets the chip up and uses it. It neither tests the chip and
      its wires, nor tries to recover from what such tests would find.

  linux,fbdev-depth:
    description: Bits a pixel of the frame buffer device.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    default: 32

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Degrees by which picture and touch turn clockwise on the glass.
    enum: [0, 90, 180, 270]
    default: 0

  '#pwm-cells':
    const: 3

  poll-interval:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Milliseconds between two polls of the touch sensor, on SPI.
    minimum: 1
    maximum: 100
    default: 16

  linux,keycodes:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: For SW1 to SW4; KEY_PROG1 to KEY_PROG4 if absent.
    minItems: 4
    maxItems: 4

  winstar,filled-rectangles:
    type: boolean
    description: A rectangle with a line thickness of 0 is solid.

  winstar,axis-aligned-lines:
    type: boolean
    description: The two ends of a line may share a row or a column.

  winstar,end-coordinates:
    $ref: /schemas/types.yaml#/definitions/string
    description: Whether lines and rectangles cover their end coordinates.
    enum: [unknown, included, excluded]
    default: unknown

  winstar,pixels-only:
    type: boolean
    description: Neither lines nor rectangles can be relied on.

  winstar,boot-time-ms:
    description: Time from power or reset until the module takes commands.
    maximum: 30000
    default: 2000

  winstar,command-timeout-ms:
    description:
      The longest that a command takes. A fill may take up to ten times as long,
      by its area. On the UART, the answer may come up to 400 ms after that.
    minimum: 10
    maximum: 1000
    default: 100

  winstar,command-delay-us:
    description:
      A pause after each command on SPI, for a module whose busy bit does not
      work. With 0 the busy bit is used.
    maximum: 100000
    default: 0

  winstar,byte-gap-us:
    description: A pause that the firmware needs after each byte on SPI.
    maximum: 1000
    default: 10

  winstar,busy-delay-us:
    description: The longest time from a command on SPI until the busy bit is set.
    maximum: 10000
    default: 100

  winstar,ack-pause-ms:
    description: A pause that the firmware needs after each answer on the UART.
    maximum: 100
    default: 10

  touchscreen-size-x:
    description: The range of the X positions that the module reports.
    minimum: 2
    maximum: 65535
    default: 320

  touchscreen-size-y:
    description: The range of the Y positions that the module reports.
    minimum: 2
    maximum: 65535
    default: 240

  winstar,no-touch:
    type: boolean
    description: The module has no touch sensor, or it is not to be used.

  winstar,touch-release-ms:
    description: The time without a report after which a finger counts as lifted.
    minimum: 10
    maximum: 2000
    default: 100

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "winstar,wf57m";
            reg = <0>;
            spi-max-frequency = <1000000>;
            spi-cpol;
            spi-cpha;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            #pwm-cells = <3>;
        };
    };
  - |
    #include <dt-bindings/input/input.h>

    serial {
        display {
            compatible = "winstar,wf57m";
            linux,keycodes = <KEY_UP>, <KEY_DOWN>, <KEY_ENTER>, <KEY_ESC>;
            winstar,filled-rectangles;
            winstar,end-coordinates = "included";
        };
    };
