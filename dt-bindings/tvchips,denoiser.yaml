# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,denoiser.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Picture noise reducer of an emulated board

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Takes a given level of noise out of a decoded picture, by averaging over frames
  where it is still and over neighbouring pixels where it is smooth. It has no bus
  interface; the board's video node has its control.

properties:
  compatible:
    const: tvchips,denoiser

  label:
    description: The name of its media entity.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The decoded picture.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The output.

    required:
      - port@0
      - port@1

required:
  - compatible
  - ports

additionalProperties: false

examples:
  - |
    denoiser {
        compatible = "tvchips,denoiser";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                endpoint { remote-endpoint = <&decoder_out>; };
            };

            port@1 {
                reg = <1>;
                endpoint { remote-endpoint = <&board_in>; };
            };
        };
    };
