# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,rgb-connector.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: RGB input with a fast switching signal

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Red, green and blue in the main picture's raster, and the signal Ys that
  switches them in, as from a SCART socket or a character generator. As a
  board's tvchips,output-connector it carries the decoded picture instead.

properties:
  compatible:
    const: tvchips,rgb-connector

  label:
    description: The name of its media entity, and of the output that feeds it.

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description:
      Goes to the inset port of a decoder or a Ys switch, or from an output
      connector to the capture device.

required:
  - compatible
  - port

additionalProperties: false

examples:
  - |
    connector {
        compatible = "tvchips,rgb-connector";
        label = "OSD";

        port {
            endpoint { remote-endpoint = <&decoder_rgb_in>; };
        };
    };
