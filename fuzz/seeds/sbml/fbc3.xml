<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
 xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version3" fbc:required="false"
 xmlns:groups="http://www.sbml.org/sbml/level3/version1/groups/version1" groups:required="false">
<model id="m" fbc:strict="true">
<listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>
<listOfSpecies><species id="M_a" metaid="a" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" fbc:charge="-1" fbc:chemicalFormula="CH4"></species></listOfSpecies>
<listOfParameters><parameter id="zero" value="0" constant="true"/><parameter id="two" value="2" constant="true"/>
<parameter id="ten" value="10" constant="true"/><parameter id="slack" constant="false"/></listOfParameters>
<listOfReactions><reaction id="R_in" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="ten">
<listOfProducts><speciesReference species="M_a" stoichiometry="1" constant="true"/></listOfProducts>
<fbc:geneProductAssociation><fbc:or><fbc:geneProductRef fbc:geneProduct="G_x"/><fbc:geneProductRef fbc:geneProduct="G_y"/></fbc:or></fbc:geneProductAssociation></reaction>
<reaction id="R_out" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="ten">
<listOfReactants><speciesReference species="M_a" stoichiometry="2" constant="true"/></listOfReactants></reaction></listOfReactions>
<fbc:listOfObjectives fbc:activeObjective="o"><fbc:objective fbc:id="o" fbc:type="maximize"><fbc:listOfFluxObjectives>
<fbc:fluxObjective fbc:reaction="R_out" fbc:coefficient="1" fbc:variableType="linear"/></fbc:listOfFluxObjectives></fbc:objective></fbc:listOfObjectives>
<fbc:listOfGeneProducts><fbc:geneProduct fbc:id="G_x" fbc:label="x"/><fbc:geneProduct fbc:id="G_y" fbc:label="y"/></fbc:listOfGeneProducts>
<fbc:listOfUserDefinedConstraints><fbc:userDefinedConstraint fbc:id="cap" fbc:lowerBound="zero" fbc:upperBound="two"><fbc:listOfUserDefinedConstraintComponents>
<fbc:userDefinedConstraintComponent fbc:coefficient="two" fbc:variable="R_in" fbc:variableType="linear"/>
<fbc:userDefinedConstraintComponent fbc:coefficient="ten" fbc:variable="slack" fbc:variableType="linear"/>
</fbc:listOfUserDefinedConstraintComponents></fbc:userDefinedConstraint></fbc:listOfUserDefinedConstraints>
<groups:listOfGroups><groups:group groups:id="g" groups:kind="partonomy"><groups:listOfMembers><groups:member groups:idRef="R_in"/></groups:listOfMembers></groups:group></groups:listOfGroups>
</model></sbml>
