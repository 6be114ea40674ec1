cards:
  scored:
    sections:
      consistency:
        title: Consistency
        weight: 1
        cases: [test_stoichiometric_consistency, test_reaction_mass_balance]
      lab:
        title: Our own checks
        weight: 2
        cases: [test_enzymes_have_ec_numbers, test_needs_glucose, test_reaction_names]
weights:
  test_needs_glucose: 2
