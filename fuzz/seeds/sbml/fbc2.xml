<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE sbml [<!ENTITY cell "cytosol">]>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" level="3" version="1"><model id="m">
<listOfCompartments><compartment id="c" name="&cell;" size="1"/></listOfCompartments>
<listOfSpecies>
<species id="M_a_c" compartment="c" fbc:chemicalFormula="C2H4O2" fbc:charge="0"><annotation><li resource="https://identifiers.org/chebi/15366"/><li resource="urn:miriam:kegg.compound:C00033"/></annotation></species>
<species id="M_b_c" compartment="c" fbc:chemicalFormula="C2H3O2" fbc:charge="-1" boundaryCondition="true"/>
<species id="M_h_c" compartment="c" fbc:chemicalFormula="H" fbc:charge="1"/>
</listOfSpecies>
<listOfParameters><parameter id="low" value="-INF"/><parameter id="high"/></listOfParameters>
<listOfInitialAssignments><initialAssignment symbol="high"><math><apply><times/><ci>c</ci><cn type="e-notation">1<sep/>2</cn></apply></math></initialAssignment></listOfInitialAssignments>
<listOfRules><assignmentRule variable="n"><math><piecewise><piece><cn>1</cn><apply><gt/><ci>high</ci><pi/></apply></piece><otherwise><infinity/></otherwise></piecewise></math></assignmentRule></listOfRules>
<listOfReactions><reaction id="R_r" metaid="r" reversible="true" fbc:lowerFluxBound="low" fbc:upperFluxBound="high">
<listOfReactants><speciesReference id="n" species="M_a_c"/></listOfReactants>
<listOfProducts><speciesReference species="M_b_c" stoichiometry="1"/></listOfProducts>
<fbc:geneProductAssociation><fbc:or><fbc:geneProductRef fbc:geneProduct="G_x"/><fbc:and><fbc:geneProductRef fbc:geneProduct="G_y__46__1"/></fbc:and></fbc:or></fbc:geneProductAssociation>
</reaction></listOfReactions>
<fbc:listOfGeneProducts><fbc:geneProduct fbc:id="G_x" fbc:label="x"/></fbc:listOfGeneProducts>
<fbc:listOfObjectives fbc:activeObjective="o"><fbc:objective fbc:id="o" fbc:type="maximize"><fbc:fluxObjective fbc:reaction="R_r" fbc:coefficient="1"/></fbc:objective></fbc:listOfObjectives>
<listOfGroups><group name="g"><member metaIdRef="r"/></group></listOfGroups>
</model></sbml>
