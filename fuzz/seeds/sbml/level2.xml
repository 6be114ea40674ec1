<sbml level="2" version="4"><model><annotation><geneAssociation reaction="R_t"><gene reference="a"/></geneAssociation></annotation><listOfSpecies>
<species id="M_a" compartment="e" charge="2"><notes><p><![CDATA[FORMULA: Ca]]></p><p>CHARGE: &#49;</p></notes></species></listOfSpecies>
<listOfFluxBounds><fluxBound reaction="R_t" operation="lessEqual" value="5"/></listOfFluxBounds>
<listOfReactions><reaction id="R_t"><notes><p>GENE ASSOCIATION: (a &amp; b) or c</p></notes>
<listOfReactants><speciesReference species="M_a"><stoichiometryMath><math><cn type="rational">1<sep/>2</cn></math></stoichiometryMath></speciesReference></listOfReactants>
<kineticLaw><parameter id="LOWER_BOUND" value="-2"/><parameter id="OBJECTIVE_COEFFICIENT" value="1"/></kineticLaw>
</reaction></listOfReactions></model></sbml>
