# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,analog-mux.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Analog video multiplexer

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Passes one of its composite or Y/C inputs, as its select lines say. The ports
  are numbered as those of a video-mux are. The highest is the output, and the
  number of each other port is the state of the lines that chooses it.

properties:
  compatible:
    const: tvchips,analog-mux

  label:
    description: The name of its media entity.

  mux-gpios:
    description: The select lines, with the least significant first.
    minItems: 1
    maxItems: 3

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    patternProperties:
      '^port@[0-8]$':
        $ref: /schemas/graph.yaml#/properties/port

    required:
      - port@0

required:
  - compatible
  - mux-gpios
  - ports

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    mux {
        compatible = "tvchips,analog-mux";
        mux-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                endpoint { remote-endpoint = <&av1_out>; };
            };

            port@1 {
                reg = <1>;
                endpoint { remote-endpoint = <&av2_out>; };
            };

            port@2 {
                reg = <2>;
                endpoint { remote-endpoint = <&comb_in>; };
            };
        };
    };
