# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,ys-switch.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Fast video switch for a picture-in-picture inset

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Passes a decoded picture, and puts the output of a picture-in-picture chip in
  its place while that chip's Ys signal is high. It has no control interface.
  With such a chip at its first input and an RGB connector at its second, it
  joins the two for one RGB input, and its Ys is high while either's is.

properties:
  compatible:
    const: tvchips,ys-switch

  label:
    description: The name of its media entity.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The main picture, or an inset.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The output.

      port@2:
        $ref: /schemas/graph.yaml#/properties/port
        description: The inset or the RGB connector, with its Ys.

    required:
      - port@0
      - port@1
      - port@2

required:
  - compatible
  - ports

additionalProperties: false

examples:
  - |
    switch {
        compatible = "tvchips,ys-switch";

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

            port@2 {
                reg = <2>;
                endpoint { remote-endpoint = <&pip_out>; };
            };
        };
    };
