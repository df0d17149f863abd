# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/toshiba,tc9083.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TC9083 picture-in-picture controller

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The TC9083 reduces a decoded picture to 1/9 or 1/16 of its area, stores a
  field of it, and plays that in step with a main picture. Its Ys output tells
  a switch when to show it.

properties:
  compatible:
    const: toshiba,tc9083

  reg:
    const: 0x17

  vdd-supply:
    description: 4.5 V to 5.5 V for the logic and the memory.

  avdd-supply:
    description: 4.5 V to 5.5 V for the converters.

  reset-gpios:
    description: The RESETN pin, which is active low.
    maxItems: 1

  toshiba,external-clamp:
    type: boolean
    description:
      The board gives the CLMPT pin a finished clamp pulse. Otherwise the pin
      takes sync, and the chip makes the pulse.

  toshiba,hdcn-width-ns:
    description:
      The width of the sub-picture's line sync pulse at the HDCN pin. It limits
      how far to the left the sub-picture may be shown.
    maximum: 12000
    default: 4700

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The sub-picture as Y, R-Y and B-Y, from a decoder.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The reduced picture and Ys.

    required:
      - port@0
      - port@1

required:
  - compatible
  - reg
  - vdd-supply
  - avdd-supply
  - ports

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        pip@17 {
            compatible = "toshiba,tc9083";
            reg = <0x17>;
            vdd-supply = <&reg_5v>;
            avdd-supply = <&reg_5v>;
            reset-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&sub_decoder_out>;
                    };
                };

                port@1 {
                    reg = <1>;

                    endpoint {
                        remote-endpoint = <&ys_switch_inset>;
                    };
                };
            };
        };
    };
