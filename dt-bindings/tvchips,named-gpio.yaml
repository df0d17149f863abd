# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,named-gpio.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: GPIO controller that is known only by its label

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  In a description that is loaded at run time, stands for a GPIO controller of
  the machine, such as that of a USB I2C adapter. The machine's own device tree
  cannot use it.

properties:
  compatible:
    const: tvchips,named-gpio

  tvchips,gpiochip-label:
    $ref: /schemas/types.yaml#/definitions/string
    description: The controller's whole label, as "gpiodetect" shows it in brackets.

  gpio-controller: true

  '#gpio-cells':
    const: 2

required:
  - compatible
  - tvchips,gpiochip-label
  - gpio-controller
  - '#gpio-cells'

additionalProperties: false

examples:
  - |
    gpio {
        compatible = "tvchips,named-gpio";
        tvchips,gpiochip-label = "cp2112_gpio";
        gpio-controller;
        #gpio-cells = <2>;
    };
