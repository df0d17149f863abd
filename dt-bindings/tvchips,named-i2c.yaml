# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,named-i2c.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: I2C adapter that is known only by its name

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  Stands for an adapter that has no node of its own, such as one on USB. Its
  children are made on that adapter.

allOf:
  - $ref: /schemas/i2c/i2c-controller.yaml#

properties:
  compatible:
    const: tvchips,named-i2c

  tvchips,adapter-name:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The beginning of the adapter's name, as "i2cdetect -l" shows it. The first
      adapter that matches is used.

  tvchips,adapter-number:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The N of i2c-N, to choose among adapters that have one name.

required:
  - compatible
  - tvchips,adapter-name

unevaluatedProperties: false

examples:
  - |
    i2c {
        compatible = "tvchips,named-i2c";
        tvchips,adapter-name = "i2c-tiny-usb";
        #address-cells = <1>;
        #size-cells = <0>;
    };
