# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/toshiba,tc90a11.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TC90A11 digital noise reducer

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The TC90A11 digitises Y and C, filters them recursively over frames, fields or
  lines with an external 2 Mbit FIFO, and gives them out again apart or mixed.

properties:
  compatible:
    const: toshiba,tc90a11

  reg:
    const: 0x5f

  vdd-supply:
    description: 5 V for the logic and the clock generators.

  avdd-supply:
    description: 5 V for the A/D and D/A converters.

  reset-gpios:
    description: The logic reset at pin 14.
    maxItems: 1

  gpio-controller: true

  '#gpio-cells':
    description: GPIO 0 is the SW_CONT output at pin 79.
    const: 2

  toshiba,composite-output:
    type: boolean
    description:
      The board takes Y/C mixed from pin 55. Otherwise it takes Y from pin 55
      and C from pin 51.

  toshiba,chroma-filter-bypass:
    type: boolean
    description:
      The C input comes from a separator that leaves no luma in it, so the chip's
      band-pass would only narrow it.

  toshiba,noise-reduction-off:
    type: boolean
    description:
      The board is for clean sources, and starts without noise reduction.

  toshiba,y-dac-inverted:
    type: boolean
    description:
      The Y output runs while the Y-DAC ON bit is 0. The datasheet can be read
      either way; set this if pin 55 stays at the supply voltage.

  toshiba,memory-type:
    $ref: /schemas/types.yaml#/definitions/string
    description: The FIFO, NEC's uPD42280 or OKI's MSM518221.
    enum: [upd42280, msm518221]
    default: upd42280

  toshiba,memory-timing:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Timing code of the signal from the FIFO, in frame and field NR.
    maximum: 63
    default: 23

  toshiba,line-memory-timing:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Timing code of the signal from the FIFO, in line NR.
    maximum: 63
    default: 8

  toshiba,sync-timing:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Position, after the sync at pin 73, of the part of each line that is
      stored. Choose it so that the write clock at pin 1 runs during the
      picture, 1 us later than the picture at pin 40.
    maximum: 127
    default: 64

  toshiba,burst-gate:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Position of the PAL burst gate after the sync at pin 73. Choose it so that
      the gate is 500 ns later than the burst at pin 45.
    maximum: 127
    default: 64

  toshiba,blnk-delay:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Delay code from the BLNK pulse at pin 58 to the colour mute.
    maximum: 31
    default: 0

  toshiba,v-mask-start:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      When the burst PLL pauses for the vertical interval, 0 early or 1 late.
    maximum: 1
    default: 0

  toshiba,v-mask-end:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: When it resumes, 0 early, 1 in between or 2 late.
    maximum: 2
    default: 2

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: Y/C input. A composite signal is filtered as Y.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: Y/C or composite output.

    required:
      - port@0

required:
  - compatible
  - reg
  - ports

dependencies:
  gpio-controller: ['#gpio-cells']

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        noise-reducer@5f {
            compatible = "toshiba,tc90a11";
            reg = <0x5f>;
            vdd-supply = <&reg_5v>;
            avdd-supply = <&reg_5v_analog>;
            gpio-controller;
            #gpio-cells = <2>;
            toshiba,memory-type = "msm518221";

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;
                    endpoint {
                        remote-endpoint = <&svideo_out>;
                    };
                };

                port@1 {
                    reg = <1>;
                    endpoint {
                        remote-endpoint = <&decoder_in>;
                    };
                };
            };
        };
    };
