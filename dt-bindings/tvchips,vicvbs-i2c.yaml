# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,vicvbs-i2c.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated I2C bus

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  An I2C adapter without hardware. A software model answers for each child,
  which must be a chip that has a model, at an address that the chip can have.

allOf:
  - $ref: /schemas/i2c/i2c-controller.yaml#

properties:
  compatible:
    const: tvchips,vicvbs-i2c

  gpio-controller: true

  '#gpio-cells':
    description:
      Each child in turn has eight lines. They are its reset pin, all its supply
      pins together, and then each group of supply pins.
    const: 2

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    i2c {
        compatible = "tvchips,vicvbs-i2c";
        #address-cells = <1>;
        #size-cells = <0>;
    };
