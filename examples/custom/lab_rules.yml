# yaml-language-server: $schema=../../docs/rules.schema.json
rules:
  - id: test_enzymes_have_ec_numbers
    title: Enzymes have EC numbers
    why: Our kinetics database is keyed by EC number.
    select: { kind: reactions, class: metabolic, except: ATPM }
    require: { annotation: ec-code, gene_rule: true }

  - id: test_needs_glucose
    title: No growth without a carbon source
    given:
      medium: { EX_nh4_e: 1000, EX_o2_e: 1000, EX_h2o_e: 1000, EX_h_e: 1000 }
    expect: no growth

  - id: test_acetate_overflow
    title: Acetate is secreted without respiration
    given:
      knockouts: { genes: [sdhA] }
      bounds: { PFK: [0, 1000], EX_o2_e: [-10, 0] }
    expect: { yield: EX_ac_e, per: EX_glc__D_e, min: 0.5, max: 2 }
