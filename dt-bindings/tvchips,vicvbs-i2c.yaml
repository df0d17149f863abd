# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/tvchips,vicvbs-i2c.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated I2C bus

maintainers:
  - Tvchips maintainers <maintainers@users.noreply.tvchips.example>

description:
  An I2C adapter without hardware. A software model answers for each child
  that has one, which must be at an address that the chip can have. Other
  children, such as an EEPROM, are passed over and do not answer.

allOf:
  - $ref: /schemas/i2c/i2c-controller.yaml#

properties:
  compatible:
    const: tvchips,vicvbs-i2c

  gpio-controller: true

  '#gpio-cells':
    description:
      Each child with a model has eight lines, in turn. They are its reset pin,
      all its supply pins together, and then each group of supply pins. Lines 64
      to 71 lead to no chip, and are free for multiplexers.
    const: 2

  tvchips,tc90a80-circuits:
    $ref: /schemas/types.yaml#/definitions/string-array
    description:
      The board's circuits at the TC90A80 on this bus. Each has a control that
      connects it, and this list gives the defaults. Without the property, all
      but burst-killer are connected.
    minItems: 1
    maxItems: 6
    items:
      enum:
        - none                # the bare chip; stands alone
        - sync                # composite sync on CSYNCIN
        - pseudo-v            # a pulse around vertical sync on KIPVIN
        - burst-killer        # the killer on KIPVIN while there is no burst
        - vbi-bypass          # no filter between lines in the vertical interval
        - skew-phase          # an unbroken subcarrier behind the skew corrector
        - mix-switch          # YOUT goes on as composite while the mixer is on

  tvchips,tc90a11-circuits:
    $ref: /schemas/types.yaml#/definitions/string-array
    description:
      The same for the TC90A11. Without the property, dropout-detector,
      dropout-marks, cross-color-return, pan-guard and fast-start are connected.
    minItems: 1
    maxItems: 9
    items:
      enum:
        - none                # the bare chip; stands alone
        - burst-killer        # KILL while there is no burst
        - pseudo-sync         # PVPH during line sync and around vertical sync
        - osd                 # BLNK within the box of an on-screen display
        - dropout-detector    # DOC where the picture leaves the video range
        - dropout-marks       # DOC where the source has marked its samples
        - comb-sync           # CSYNC from the HDPVOUT of a TC90A80 upstream
        - cross-color-return  # what frame CNR takes from C is added to Y
        - pan-guard           # lower motion offsets while the whole picture moves
        - fast-start          # K rises step by step after a cut

  tvchips,tc90a11-osd-box:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The box of the on-screen display, in pixels and rows of the frame. Without
      the property it is the whole picture.
    items:
      - description: left
        maximum: 720
      - description: top
        maximum: 576
      - description: width
        maximum: 720
      - description: height
        maximum: 576

  interrupt-controller: true

  '#interrupt-cells':
    description:
      The place of a child among those with a model, from 0. The interrupt is
      that chip's output, such as the VCHIP pin of a TC90A67.
    const: 1

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    i2c {
        compatible = "tvchips,vicvbs-i2c";
        #address-cells = <1>;
        #size-cells = <0>;
        tvchips,tc90a80-circuits = "sync", "pseudo-v", "burst-killer";
        tvchips,tc90a11-circuits = "osd", "dropout-marks";
        tvchips,tc90a11-osd-box = <48 40 240 64>;
    };
