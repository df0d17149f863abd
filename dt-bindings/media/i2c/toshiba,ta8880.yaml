# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/toshiba,ta8880.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TA8880 PAL/NTSC/SECAM decoder

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The TA8880 separates sync, identifies and demodulates the colour system, and
  gives RGB with the usual picture controls. A fast switch can put an external
  RGB signal in place of the decoded one.

properties:
  compatible:
    const: toshiba,ta8880

  reg:
    description: 0x45 if pin 11 is above 5 V.
    enum: [0x44, 0x45]

  logic-supply:
    description: 3.0 V to 3.6 V for the logic, at pin 4.

  hvcc-supply:
    description: 8.1 V to 10.0 V for the horizontal oscillator, at pin 5.

  vcc-supply:
    description: 8.1 V to 9.5 V for the video, chroma, SECAM and text sections.

  toshiba,mn-crystal:
    type: boolean
    description:
      Pin 44 has a crystal for PAL-M and one for PAL-N, which the board switches
      by the field rate, and the chip cannot decode SECAM. Without this property
      and toshiba,mn-crystal-hz, the pin is strapped for SECAM.

  toshiba,mn-crystal-hz:
    description:
      The crystals that pin 44 has, for PAL-M and for PAL-N. It takes precedence
      over toshiba,mn-crystal, which stands for both.
    minItems: 1
    maxItems: 2
    items:
      enum: [3575611, 3582056]

  toshiba,color-difference-output:
    type: boolean
    description:
      The board takes the decoded picture as R-Y and B-Y from pins 40 and 41,
      with luma from ahead of pin 60, and leaves the RGB outputs unused. The
      picture controls, the mutes and the external RGB input do not reach it.

  toshiba,sharpness-bypassed:
    type: boolean
    description:
      The delay line ahead of the video input makes up for all of the colour's
      delay. Otherwise it leaves 125 ns to the chip's sharpness circuit, which
      delays luma alone.

  toshiba,black-stretch-microvolt:
    description:
      The voltage at pin 57, which sets where black stretching starts. Without
      this property black is not stretched.
    maximum: 9000000

  toshiba,gamma-microvolt:
    description:
      The voltage at pin 56, which sets where gamma correction starts. The
      default leaves the signal as it is.
    maximum: 9000000
    default: 5000000

  toshiba,dc-restoration-percent:
    description: The DC restoration ratio that the filter at pin 58 gives.
    maximum: 100
    default: 100

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: Y/C input, or composite through the board's separator.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The decoded picture.

      port@2:
        $ref: /schemas/graph.yaml#/properties/port
        description: External RGB input, with its switching signal at pin 21.

    required:
      - port@0

required:
  - compatible
  - reg
  - logic-supply
  - hvcc-supply
  - vcc-supply
  - ports

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        decoder@44 {
            compatible = "toshiba,ta8880";
            reg = <0x44>;
            logic-supply = <&reg_3v3>;
            hvcc-supply = <&reg_9v>;
            vcc-supply = <&reg_9v>;
            toshiba,mn-crystal;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&composite_out>;
                    };
                };

                port@1 {
                    reg = <1>;

                    endpoint {
                        remote-endpoint = <&board_in>;
                    };
                };
            };
        };
    };
