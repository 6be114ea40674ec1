<sbml xmlns="http://www.sbml.org/sbml/level2" level="2" version="1"><model id="m">
<annotation><fba:fluxBalance xmlns:fba="http://www.sbml.org/sbml/level3/version1/fba/version1"><fba:listOfConstraints>
<fba:constraint fba:reaction="R_in" fba:operation="greater" fba:value="-2"/>
<fba:constraint fba:reaction="R_in" fba:operation="less" fba:value="7"/></fba:listOfConstraints>
<fba:listOfObjectives fba:activeObjective="o"><fba:objective id="o" fba:type="minimize"><fba:listOfFluxes>
<fba:fluxObjective fba:reaction="R_out" fba:coefficient="3"/></fba:listOfFluxes></fba:objective></fba:listOfObjectives>
</fba:fluxBalance></annotation>
<listOfCompartments><compartment id="c"/></listOfCompartments>
<listOfSpecies><species id="M_a" compartment="c"><notes><p xmlns="http://www.w3.org/1999/xhtml">Formula: CH4<br/>CHARGE: -1</p></notes></species></listOfSpecies>
<listOfReactions><reaction id="R_in"><listOfProducts><speciesReference species="M_a"/></listOfProducts></reaction>
<reaction id="R_out"><listOfReactants><speciesReference species="M_a"/></listOfReactants>
<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0</cn></math><listOfParameters>
<parameter id="LB_out" name="LOWER_BOUND" value=" -1.0"/><parameter id="UB_out" name="UPPER_BOUND" value="4"/>
</listOfParameters></kineticLaw></reaction></listOfReactions></model></sbml>
