use crate::support::Scratch;

#[test]
fn the_manual_of_checks_is_current() {
    let made = Scratch::new().run(&["list", "--markdown"]).ok().out;
    assert!(made == include_str!("../../docs/checks.md"), "run: gemcheck list --markdown > docs/checks.md");
}

#[test]
fn lists_and_explains_checks() {
    let here = Scratch::new();
    here.run(&["list"])
        .ok()
        .says("Consistency (module test_consistency, scored) test_stoichiometric_consistency");
    insta::assert_snapshot!(here.run(&["explain", "test_reaction_mass_balance"]).ok().out);
    here.run(&["explain", "matrix"]).ok().says("test_matrix_rank").says("test_degrees_of_freedom");
    here.run(&["explain", "orphans"]).fails(2, "did you mean test_find_orphans?");
}
