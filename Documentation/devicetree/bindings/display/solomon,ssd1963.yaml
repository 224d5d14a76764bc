# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1963.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Solomon SSD1963 display controller on an 8080 bus of GPIOs

maintainers:
  - star-tft maintainers <maintainers@star-tft.invalid>

description:
  The SSD1963 holds a picture of up to 864x480 pixels and scans it out to
  parallel RGB glass. The host writes it over MIPI DBI type B.

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - if:
      properties:
        compatible:
          maxItems: 1
    then:
      required:
        - panel-timing

properties:
  compatible:
    oneOf:
      - items:
          - const: raystar,rff500q
          - const: solomon,ssd1963
      - const: solomon,ssd1963

  data-gpios:
    description: The data lines, DB0 first.
    minItems: 8
    maxItems: 16

  bus-width:
    description:
      How many of data-gpios are wired; the default is all of them. The rest are
      left alone.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [8, 16]

  dc-gpios:
    description: D/C, which is active for data.
    maxItems: 1

  wr-gpios:
    description: WR, normally GPIO_ACTIVE_LOW.
    maxItems: 1

  rd-gpios:
    description: RD, normally GPIO_ACTIVE_LOW. Without it the pin must be tied high.
    maxItems: 1

  cs-gpios:
    description: CS, normally GPIO_ACTIVE_LOW. Without it the pin must be tied low.
    maxItems: 1

  reset-gpios:
    description: RST, normally GPIO_ACTIVE_LOW.
    maxItems: 1

  backlight-gpios:
    description: The backlight's enable input, BL_E.
    maxItems: 1

  flip-horizontal:
    description: Mirror the glass along its lines.
    type: boolean

  flip-vertical:
    description: Mirror the glass top to bottom.
    type: boolean

  backlight: true
  height-mm: true
  panel-timing: true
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

  solomon,backend:
    description:
      How the bus is driven. "registers" needs all its lines on the first bank of
      a Raspberry Pi's GPIO controller; "auto" uses it where it can.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [auto, gpiolib, registers]
    default: auto

  solomon,backlight-pwm-hz:
    description: The chip's PWM pin dims the backlight, at this rate. 0 if it does not.
    maximum: 1526
    default: 0

  solomon,bgr:
    description: Red and blue are swapped on the way to the glass.
    type: boolean

  solomon,cycle-ns:
    description: The shortest write cycle that the wiring allows.
    minimum: 30
    maximum: 10000
    default: 75

  solomon,gpio-levels:
    description: A mask of the chip's outputs GPIO3-0 that are high.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xf
    default: 0x1

  solomon,gpio-outputs:
    description: A mask of the chip's GPIO3-0 that are outputs.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xf
    default: 0xf

  solomon,panel-bits:
    description: The data lines between the chip and the glass.
    enum: [18, 24]
    default: 24

  solomon,reference-clock-hz:
    description: The rate of the chip's crystal, or of its CLK pin.
    minimum: 2500000
    maximum: 50000000
    default: 10000000

  solomon,relock-interval-ms:
    description:
      Without rd-gpios a reset of the chip goes unseen, so its PLL can be
      restarted this often. That stalls the pixel clock for about a millisecond,
      which may show, so the default is 0, for never. With rd-gpios the running
      PLL is only selected as the system clock again, which cannot be read back,
      and the default is 30000.

  solomon,ttl-mode:
    description:
      Set bit 7 in the second parameter of set_lcd_mode. The datasheet no longer
      has it, but vendors' sample code sets it.
    type: boolean

required:
  - compatible
  - data-gpios
  - dc-gpios
  - wr-gpios

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "raystar,rff500q", "solomon,ssd1963";
        cs-gpios = <&gpio 4 GPIO_ACTIVE_LOW>;
        dc-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        rd-gpios = <&gpio 6 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 7 GPIO_ACTIVE_LOW>;
        data-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>, <&gpio 9 GPIO_ACTIVE_HIGH>,
                     <&gpio 10 GPIO_ACTIVE_HIGH>, <&gpio 11 GPIO_ACTIVE_HIGH>,
                     <&gpio 12 GPIO_ACTIVE_HIGH>, <&gpio 13 GPIO_ACTIVE_HIGH>,
                     <&gpio 14 GPIO_ACTIVE_HIGH>, <&gpio 15 GPIO_ACTIVE_HIGH>;
        reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
        backlight-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
    };
