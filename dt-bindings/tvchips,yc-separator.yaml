# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,yc-separator.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: 3D Y/C separator of an emulated board

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Separates composite NTSC, PAL, PAL-M and PAL-N into Y and C, with the help of
  the fields around each line, and passes other signals on as they are. It has no
  bus interface; the board's video node has its control.

properties:
  compatible:
    const: tvchips,yc-separator

  label:
    description: The name of its media entity.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The composite signal, from a connector.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: Y and C.

    required:
      - port@0
      - port@1

required:
  - compatible
  - ports

additionalProperties: false

examples:
  - |
    separator {
        compatible = "tvchips,yc-separator";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                endpoint { remote-endpoint = <&composite_out>; };
            };

            port@1 {
                reg = <1>;
                endpoint { remote-endpoint = <&decoder_in>; };
            };
        };
    };
