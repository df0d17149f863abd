# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,plain-decoder.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Colour decoder that is not controlled

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Turns composite or Y/C into a decoded picture, and has no driver. It completes
  the graph of a real board whose picture-in-picture chip stands beside some
  other decoder than a TA8880.

properties:
  compatible:
    const: tvchips,plain-decoder

  label:
    description: The name of its media entity.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: Composite or Y/C.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The decoded picture.

    required:
      - port@0
      - port@1

required:
  - compatible
  - ports

additionalProperties: false

examples:
  - |
    decoder {
        compatible = "tvchips,plain-decoder";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                endpoint { remote-endpoint = <&tuner_out>; };
            };

            port@1 {
                reg = <1>;
                endpoint { remote-endpoint = <&switch_in>; };
            };
        };
    };
