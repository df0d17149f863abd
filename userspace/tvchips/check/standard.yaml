# SPDX-License-Identifier: GPL-2.0
# What a board uses of the kernel's and dt-schema's own bindings, in their language. Those are
# not at hand when the tool is built. One with "additionalProperties: true" is given only in part.

# Any node may have these.
common:
  properties:
    status:
      $ref: /schemas/types.yaml#/definitions/string
      enum: [okay, ok, disabled, reserved, fail]
    secure-status: true
    phandle: true
    linux,phandle: true
    name: true
  patternProperties:
    '^(pinctrl-([0-9]+|names)|assigned-clock.*|bootph-.*)$': true

# What a $ref may name
references:
  /schemas/graph.yaml#/properties/ports: &cells
    properties:
      '#address-cells':
        const: 1
      '#size-cells':
        const: 0

  /schemas/graph.yaml#/properties/port:
    allOf:
      - *cells
    properties:
      reg: true
    patternProperties:
      '^endpoint(@[0-9a-f]+)?$':
        type: object
        properties:
          reg: true
          remote-endpoint:
            $ref: /schemas/types.yaml#/definitions/phandle

  /schemas/i2c/i2c-controller.yaml#:
    allOf:
      - *cells
    properties:
      clock-frequency:
        minimum: 1
        maximum: 5000000
      multi-master: true
      single-master: true
      smbus: true
      smbus-alert: true
      mctp-controller: true
    patternProperties:
      '^(i2c-.*-(ns|us|frequency|filter)|(scl|sda)-gpios)$': true

# Properties that the drivers still read for older trees, and what the bindings have instead
older:
  toshiba,tc90a11:
    toshiba,memory-timing: toshiba,memory-offset-clocks
    toshiba,line-memory-timing: toshiba,memory-offset-clocks
    toshiba,sync-timing: toshiba,sync-delay-ns and toshiba,luma-delay-ns
    toshiba,burst-gate: toshiba,chroma-delay-ns
    toshiba,blnk-delay: toshiba,blnk-lead-ns
    toshiba,v-mask-start: toshiba,vcxo-hold-start
    toshiba,v-mask-end: toshiba,vcxo-hold-end
  toshiba,tc90a80:
    clock-frequency: clocks
    avdd-supply: one vdd-supply
    pllvdd-supply: one vdd-supply
    dvdd-supply: one vdd-supply
    dramvdd-supply: one vdd-supply

bindings:
  - properties:
      compatible:
        enum: [composite-video-connector, svideo-connector]
      label: true
      sdtv-standards:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 0xffffff
      port:
        $ref: /schemas/graph.yaml#/properties/port
    required: [port]

  - allOf:
      - *cells
    properties:
      compatible:
        const: video-mux
      label: true
      mux-controls:
        maxItems: 1
      ports:
        $ref: /schemas/graph.yaml#/properties/ports
        patternProperties: &any-port
          '^port@[0-9a-f]+$':
            $ref: /schemas/graph.yaml#/properties/port
    patternProperties: *any-port
    required: [mux-controls]

  - properties:
      compatible:
        const: gpio-mux
      mux-gpios:
        maxItems: 32
      '#mux-control-cells':
        const: 0
    required: [mux-gpios, '#mux-control-cells']
    additionalProperties: true

  - properties:
      compatible:
        const: fixed-clock
      '#clock-cells':
        const: 0
      clock-frequency: true
      clock-accuracy: true
    required: ['#clock-cells', clock-frequency]
    additionalProperties: true

  - properties:
      compatible:
        const: regulator-fixed
      regulator-name:
        $ref: /schemas/types.yaml#/definitions/string
      regulator-min-microvolt: true
      regulator-max-microvolt: true
      regulator-always-on:
        type: boolean
      regulator-boot-on:
        type: boolean
      enable-active-high:
        type: boolean
      gpio-open-drain:
        type: boolean
      gpio: true
      gpios: true
      startup-delay-us: true
      off-on-delay-us: true
      vin-supply: true
    required: [regulator-name]
    additionalProperties: true
