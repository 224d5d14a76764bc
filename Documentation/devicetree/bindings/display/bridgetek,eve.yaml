# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/bridgetek,eve.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Display modules with a Bridgetek EVE controller

maintainers:
  - star-tft maintainers <maintainers@star-tft.invalid>

description:
  The FT810 to FT813 and BT815 to BT818 drive an RGB panel and its backlight
  from 1 MiB of memory, behind an SPI port with one, two or four data lines.
  Those with even numbers also read a resistive touch panel. Each chip tells
  its model, so one compatible serves for all.

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          const: bridgetek,eve
    then:
      required:
        - panel-timing

properties:
  compatible:
    enum:
      - bridgetek,eve
      - raystar,rff500f
      - winstar,wf50f

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 30000000

  spi-rx-bus-width: true
  spi-tx-bus-width: true

  interrupts:
    maxItems: 1
    description: INT_N, a low level. Without it resistive touch is polled.

  reset-gpios:
    maxItems: 1
    description: PD_N, active low.

  backlight: true
  height-mm: true
  power-supply: true
  rotation: true
  width-mm: true

  linux,no-checks:
    type: boolean
    description:
      The driver only sets the chip up and uses it. It neither tests the chip and
      its wires, nor tries to recover from what such tests would find.

  linux,no-dither:
    type: boolean
    description:
      Gentle gradients lose their low bits on the way to RGB565, as other colours
      do, instead of being dithered.

  linux,fbdev-depth:
    description: Bits a pixel of the frame buffer device.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    default: 32

  panel-timing:
    description:
      Both sync pulses are active low, data enable is active high, and each
      front porch is at least 1.

  bridgetek,motion:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [auto, "on", "off"]
    default: auto
    description:
      Whether a BT81x may be sent compressed, lossy frames while exact ones
      cannot keep up. With auto it must first prove that it draws them right.

  bridgetek,backlight-active:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [low, high]
    description:
      The level of the BACKLIGHT pin that lights the screen. The default is low
      for the Raystar and Winstar modules, otherwise high.

  bridgetek,backlight-hz:
    minimum: 250
    maximum: 10000
    default: 1000
    description: The PWM frequency of the BACKLIGHT pin.

  bridgetek,crystal:
    type: boolean
    description:
      The module has a 12 MHz crystal. Without this or bridgetek,no-crystal, the
      chip runs from a crystal if it starts on one.

  bridgetek,no-crystal:
    type: boolean
    description:
      Run from the internal oscillator. The BT817 and BT818 have none, and
      ignore this.

  bridgetek,spi-drive-strength:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [5, 10, 15, 20]
    default: 5
    description: The strength of the chip's SPI data outputs and of INT_N, in mA.

  bridgetek,spi-read-hz:
    minimum: 10000
    maximum: 30000000
    default: 12000000
    description: The fastest SPI clock for reads. spi-max-frequency limits it too.

  bridgetek,cspread:
    type: boolean
    description: Let the three colours change at slightly different times.

  bridgetek,swizzle:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 0
    description: The order of the colour pins, as in REG_SWIZZLE.

  bridgetek,no-touch:
    type: boolean
    description: Leave the resistive touch engine off.

  bridgetek,touch-threshold:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 32767
    default: 1200
    description:
      A press counts when its contact resistance is below this, as in
      REG_TOUCH_RZTHRESH.

  bridgetek,touch-transform:
    $ref: /schemas/types.yaml#/definitions/int32-array
    minItems: 6
    maxItems: 6
    description:
      A to F, as in REG_TOUCH_TRANSFORM_A to F. The raw position (x, y) is the
      pixel ((Ax + By + C) / 65536, (Dx + Ey + F) / 65536) of the glass, before
      rotation. By default the raw range of 0 to 1023 spans the glass.

  touchscreen-inverted-x:
    type: boolean
    description: Mirror the raw X, before the transform.

  touchscreen-inverted-y:
    type: boolean
    description: Mirror the raw Y, before the transform.

  touchscreen-swapped-x-y:
    type: boolean
    description: Exchange the raw axes, after mirroring and before the transform.

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "raystar,rff500f";
            reg = <0>;
            spi-max-frequency = <30000000>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            interrupts-extended = <&gpio 24 IRQ_TYPE_LEVEL_LOW>;
            rotation = <90>;
            bridgetek,touch-transform = <55000 0 (-1900000) 0 34000 (-1600000)>;
        };
    };
...
