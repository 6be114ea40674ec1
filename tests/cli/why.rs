use crate::support::{EXAMPLE, Scratch, broken_pgi, example};

#[test]
fn a_reaction_is_told_with_what_it_fails() {
    let scratch = Scratch::new();
    scratch.write("model.xml", broken_pgi());
    scratch.run(&["why", "model.xml", "R_PGI"]).ok().says("2 f6p_c").says("Mass balance");
}

#[test]
fn a_blocked_reaction_is_traced_to_its_gap() {
    let scratch = Scratch::new();
    let lost = r#"<species id="M_lost_c" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>"#;
    let model = example().replacen(
        r#"species="M_f6p_c" stoichiometry="1""#,
        r#"species="M_lost_c" stoichiometry="1""#,
        1,
    );
    scratch.write("model.xml", model.replace("</listOfSpecies>", &format!("{lost}</listOfSpecies>")));
    scratch.run(&["why", "model.xml", "PGI"]).ok().says("It is blocked").says("lost_c");
}

#[test]
fn an_unknown_id_gets_a_suggestion() {
    Scratch::new().run(&["why", EXAMPLE, "f6p"]).fails(2, "f6p_c");
}
