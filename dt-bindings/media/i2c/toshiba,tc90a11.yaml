# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/toshiba,tc90a11.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TC90A11 digital noise reducer

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description: |
  The TC90A11 digitises Y and C, filters them recursively over frames, fields or
  lines with an external 2 Mbit FIFO, and gives them out again apart or mixed.

  Its I2C data pin, 76, only receives. The acknowledge comes from pin 77, a logic
  output that the board must join to SDA through an open-drain stage.

properties:
  compatible:
    const: toshiba,tc90a11

  reg:
    const: 0x5f

  vdd-supply:
    description: 4.75 V to 5.25 V for the logic and the clock generators.

  avdd-supply:
    description: 4.75 V to 5.25 V for the A/D and D/A converters.

  reset-gpios:
    description: The logic reset at pin 14.
    maxItems: 1

  gpio-controller: true

  '#gpio-cells':
    description: GPIO 0 is the SW_CONT output at pin 79.
    const: 2

  toshiba,no-ack:
    type: boolean
    description:
      Pin 77 does not reach SDA, so the chip never acknowledges. The I2C
      controller must be able to go on regardless.

  toshiba,pll-subcarrier-hz:
    description:
      The subcarriers that the board can put on pin 34. The PLL makes the clock
      for NTSC and SECAM from them.
    minItems: 1
    maxItems: 2
    items:
      enum: [3579545, 4433619]

  toshiba,vcxo-subcarrier-hz:
    description:
      The subcarriers for which the VCXO at pins 28 and 29 has a crystal. It
      locks to the burst, and makes the clock for PAL, and for NTSC where the
      PLL cannot.
    minItems: 1
    maxItems: 4
    items:
      enum: [3575611, 3579545, 3582056, 4433619]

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

  toshiba,yc-mix-inverted:
    type: boolean
    description:
      Y and C are mixed while the Y/C mix bit is 0. The datasheet says both; set
      this if pin 55 has the opposite of what was asked for.

  toshiba,memory-type:
    $ref: /schemas/types.yaml#/definitions/string
    description: The FIFO, NEC's uPD42280 or OKI's MSM518221.
    enum: [upd42280, msm518221]
    default: upd42280

  toshiba,memory-offset-clocks:
    $ref: /schemas/types.yaml#/definitions/int32
    description:
      Periods of the system clock by which the FIFO's output is to be taken later
      than the datasheet's normal timing.
    minimum: -8
    maximum: 40
    default: 0

  toshiba,sync-delay-ns:
    description: The board's delay from the video source to the sync input, pin 73.
    maximum: 3500
    default: 0

  toshiba,luma-delay-ns:
    description: The board's delay from the video source to the Y input, pin 40.
    maximum: 3500
    default: 0

  toshiba,chroma-delay-ns:
    description: The board's delay from the video source to the C input, pin 45.
    maximum: 3500
    default: 0

  toshiba,blnk-lead-ns:
    description:
      The time by which the BLNK pulse at pin 58 is ahead of the characters whose
      colour it mutes.
    maximum: 1750
    default: 0

  toshiba,vcxo-hold-start:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      When the VCXO's phase detector must stop for the vertical interval.
    enum: [early, late]
    default: early

  toshiba,vcxo-hold-end:
    $ref: /schemas/types.yaml#/definitions/string
    description: When it may go on.
    enum: [early, center, late]
    default: late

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
  - vdd-supply
  - avdd-supply
  - ports

anyOf:
  - required:
      - toshiba,pll-subcarrier-hz
  - required:
      - toshiba,vcxo-subcarrier-hz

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
            toshiba,pll-subcarrier-hz = <3579545>;
            toshiba,vcxo-subcarrier-hz = <4433619>;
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
