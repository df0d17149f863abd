# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/toshiba,tc90a67.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Toshiba TC90A67 picture-in-picture controller with PAL/NTSC decoder

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  The TC90A67 decodes a composite PAL or NTSC signal, reduces the picture,
  stores a field of it, and plays that in step with a main picture as RGB or YUV
  with a switching pulse. It also slices closed captions.

properties:
  compatible:
    const: toshiba,tc90a67

  reg:
    const: 0x17

  vdd-supply:
    description: 3.0 V to 3.6 V for the logic, the memory and the oscillator.

  avdd-supply:
    description: 3.0 V to 3.6 V for the converters and the VCO.

  clocks:
    minItems: 1
    maxItems: 3

  clock-names:
    description: |
      xi is the 42 MHz crystal or clock at XI.
      ckp is the clock at CKP, which a PLL on the board locks to the main
      picture. It has 24 MHz if CKPSEL is low, and 48 MHz if that is high.
      ckc is a 24 MHz clock at CKC, locked to the sub-picture. It is named only
      if CKCSEL is high; otherwise the chip uses its own VCO.
    minItems: 1
    maxItems: 3
    items:
      enum: [xi, ckp, ckc]

  reset-gpios:
    description: The RESET pin, which is active low.
    maxItems: 1

  enable-gpios:
    description: The PIPEN pin, which is active high.
    maxItems: 1

  interrupts:
    description: The VCHIP pin, which is high on line 23 of each field.
    maxItems: 1

  toshiba,phd-active-low:
    type: boolean
    description: The main picture's horizontal sync on PHD is a negative pulse.

  toshiba,pvd-active-high:
    type: boolean
    description: The main picture's vertical sync on PVD is a positive pulse.

  toshiba,cfield-odd-high:
    type: boolean
    description:
      The CFIELD output is high in the sub-picture's odd fields, not in its even
      ones.

  toshiba,pfield-odd-high:
    type: boolean
    description:
      The PFIELD output is high in the main picture's odd fields, not in its even
      ones.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The sub-picture as composite video, on CVI.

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

dependencies:
  clocks: [clock-names]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        pip@17 {
            compatible = "toshiba,tc90a67";
            reg = <0x17>;
            vdd-supply = <&reg_3v3>;
            avdd-supply = <&reg_3v3>;
            clocks = <&crystal_42m>, <&main_pll>;
            clock-names = "xi", "ckp";
            reset-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&sub_connector_out>;
                    };
                };

                port@1 {
                    reg = <1>;

                    endpoint {
                        remote-endpoint = <&decoder_rgb_in>;
                    };
                };
            };
        };
    };
