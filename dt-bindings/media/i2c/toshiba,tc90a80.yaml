# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/toshiba,tc90a80.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TC90A80 NTSC comb filter

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The TC90A80 separates composite NTSC into Y and C with a 3-line comb, or
  reduces the noise of separate Y and C with the same line memories. It also
  corrects the skew of a tape in picture search. Its bus runs at 100 kHz at
  most.

properties:
  compatible:
    const: toshiba,tc90a80

  reg:
    const: 0x5a

  vdd-supply:
    description:
      4.75 V to 5.25 V for VDD1 to VDD5. These pins may never differ by more
      than 0.4 V, so they must have one supply.

  reset-gpios:
    description: TEST at pin 8, which resets the registers while it is high.
    maxItems: 1

  clocks:
    description:
      The burst-locked clock at pin 19, which is 1, 2, 4 or 8 times the colour
      subcarrier of 3579545 Hz. Without this property it is the subcarrier.
    maxItems: 1

  gpio-controller: true

  '#gpio-cells':
    description: GPIO 0 is the MODE1 output at pin 18.
    const: 2

  toshiba,yc-input:
    type: boolean
    description:
      The source is wired to YIN and CIN, not to YCIN. This is implied when the
      source is an S-Video connector.

  toshiba,killer-high:
    type: boolean
    description:
      On KIPVIN at pin 11, the high level is the killer and the middle level is
      the pseudo-V pulse. Otherwise it is the other way round.

  toshiba,sync-out-pv:
    type: boolean
    description:
      During skew correction, the circuit behind HDPVOUT at pin 17 needs the
      pseudo-V pulse mixed into the line pulses.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description:
          The composite input YCIN. Without port 2 it is the only input, and may
          be Y/C at YIN and CIN instead.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: Y/C output, or composite from the mixer.

      port@2:
        $ref: /schemas/graph.yaml#/properties/port
        description: The Y/C input YIN and CIN, on a board that uses YCIN too.

    required:
      - port@0

required:
  - compatible
  - reg
  - vdd-supply
  - ports

dependencies:
  gpio-controller: ['#gpio-cells']

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        comb-filter@5a {
            compatible = "toshiba,tc90a80";
            reg = <0x5a>;
            vdd-supply = <&reg_5v>;
            reset-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            clocks = <&clk_4fsc>;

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
                        remote-endpoint = <&decoder_in>;
                    };
                };
            };
        };
    };
