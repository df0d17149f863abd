# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,tvboard.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Television board, real or emulated

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The end of a graph of connectors, analog-video chips and switches. The board
  is all that lies upstream of its port. A real board gives the picture to a
  tube, or to a connector into which a capture device may be plugged. An emulated
  board takes samples for its connectors from memory and writes the result back;
  all its chips are on emulated buses.

properties:
  compatible:
    oneOf:
      - description: A real board.
        const: tvchips,tvboard
      - description: An emulated board.
        const: tvchips,vicvbs

  label:
    description: The name of the media device and of the card.

  tvchips,capture-device:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The video decoder, such as a TVP5150, that is plugged into the output
      connector. It belongs to a capture bridge, and is given the board's standard.

  tvchips,capture-name:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The same decoder, if this tree has no node for it. The value is the start
      of its sub-device's name, such as "adv7180" or "tvp5150 1-005c".

  tvchips,output-connector:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The connector in which the board ends. A composite-video-connector or an
      svideo-connector carries the last composite or Y/C signal of the main
      picture, and a tvchips,rgb-connector the decoded picture. The connector's
      own port is left for the capture device.

  tvchips,refresh-interval-ms:
    minimum: 100
    maximum: 3600000
    description:
      The chips can lose their power while the host runs on, and none of them
      can report that, as a TA8880 does. All their registers are written again
      at this interval.

  tvchips,svideo-output:
    type: boolean
    description:
      If the graph ends before a decoder, both the Y and the C output of its
      last chip are sampled. Otherwise only the Y or composite output is.

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description: Takes the output of the last part.

required:
  - compatible
  - port

dependencies:
  tvchips,capture-device: [ 'tvchips,output-connector' ]
  tvchips,capture-name: [ 'tvchips,output-connector' ]

allOf:
  - if:
      required:
        - tvchips,capture-device
    then:
      properties:
        tvchips,capture-name: false
  - if:
      properties:
        compatible:
          const: tvchips,tvboard
    then:
      properties:
        tvchips,svideo-output: false
    else:
      properties:
        tvchips,output-connector: false

additionalProperties: false

examples:
  - |
    board {
        compatible = "tvchips,tvboard";
        label = "chassis";

        port {
            endpoint {
                remote-endpoint = <&decoder_out>;
            };
        };
    };
