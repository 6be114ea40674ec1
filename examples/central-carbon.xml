<?xml version="1.0" encoding="UTF-8"?>
<!--
  A teaching model of aerobic growth on glucose, with these faults on purpose:
    PFK is reversible, as is FBP, so the two make ATP from nothing.
    NADTRHD makes a proton from nothing, so it is unbalanced and the network is inconsistent.
    Nothing consumes the methylglyoxal that MGSA makes.
    Glyoxylate is in no reaction.
    The ChEBI ids of pyruvate, citrate and malate lack their prefix.
    Transport reactions have no SBO term.
-->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" level="3" version="1" fbc:required="false">
  <model id="central_carbon" name="Central carbon metabolism of a bacterium, with faults to find" fbc:strict="true">
    <listOfCompartments>
      <compartment id="c" name="cytosol" constant="true"/>
      <compartment id="e" name="extracellular space" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="M_glc__D_e" metaid="M_glc__D_e" name="D-Glucose" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="C6H12O6" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_glc__D_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/glc__D"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00031"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:4167"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00027"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_pep_c" metaid="M_pep_c" name="Phosphoenolpyruvate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H2O6P" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_pep_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/pep"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00074"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:58702"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00061"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_g6p_c" metaid="M_g6p_c" name="D-Glucose 6-phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C6H11O9P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_g6p_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/g6p"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00092"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:61548"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00079"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_pyr_c" metaid="M_pyr_c" name="Pyruvate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H3O3" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_pyr_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/pyr"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00022"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/15361"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00020"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_f6p_c" metaid="M_f6p_c" name="D-Fructose 6-phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C6H11O9P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_f6p_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/f6p"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00085"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57634"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00072"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_atp_c" metaid="M_atp_c" name="ATP" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C10H12N5O13P3" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_atp_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/atp"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00002"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:30616"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00002"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_adp_c" metaid="M_adp_c" name="ADP" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C10H12N5O10P2" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_adp_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/adp"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00008"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:456216"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00008"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_fdp_c" metaid="M_fdp_c" name="D-Fructose 1,6-bisphosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C6H10O12P2" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_fdp_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/fdp"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00354"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:32966"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00290"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_h_c" metaid="M_h_c" name="H+" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="H" fbc:charge="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_h_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/h"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00080"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15378"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00067"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_h2o_c" metaid="M_h2o_c" name="H2O" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="H2O" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_h2o_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/h2o"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00001"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15377"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00001"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_pi_c" metaid="M_pi_c" name="Phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="HO4P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_pi_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/pi"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00009"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:43474"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00009"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_dhap_c" metaid="M_dhap_c" name="Dihydroxyacetone phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H5O6P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_dhap_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/dhap"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00111"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57642"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00095"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_g3p_c" metaid="M_g3p_c" name="Glyceraldehyde 3-phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H5O6P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_g3p_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/g3p"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00118"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:59776"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00102"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nad_c" metaid="M_nad_c" name="NAD+" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C21H26N7O14P2" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nad_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nad"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00003"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57540"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00003"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_13dpg_c" metaid="M_13dpg_c" name="1,3-Bisphosphoglycerate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H4O10P2" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_13dpg_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/13dpg"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00236"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57604"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00203"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nadh_c" metaid="M_nadh_c" name="NADH" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C21H27N7O14P2" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nadh_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nadh"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00004"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57945"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00004"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_3pg_c" metaid="M_3pg_c" name="3-Phosphoglycerate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H4O7P" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_3pg_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/3pg"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00197"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:58272"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00169"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_2pg_c" metaid="M_2pg_c" name="2-Phosphoglycerate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H4O7P" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_2pg_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/2pg"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00631"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:58289"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00482"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_mthgxl_c" metaid="M_mthgxl_c" name="Methylglyoxal" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H4O2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_mthgxl_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/mthgxl"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00546"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:17158"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00428"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_coa_c" metaid="M_coa_c" name="Coenzyme A" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C21H32N7O16P3S" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_coa_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/coa"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00010"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57287"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00010"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_accoa_c" metaid="M_accoa_c" name="Acetyl-CoA" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C23H34N7O17P3S" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_accoa_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/accoa"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00024"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57288"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00022"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_co2_c" metaid="M_co2_c" name="CO2" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="CO2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_co2_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/co2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00011"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16526"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00011"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_oaa_c" metaid="M_oaa_c" name="Oxaloacetate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C4H2O5" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_oaa_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/oaa"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00036"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16452"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00032"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_cit_c" metaid="M_cit_c" name="Citrate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C6H5O7" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_cit_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/cit"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00158"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/16947"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00137"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_icit_c" metaid="M_icit_c" name="Isocitrate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C6H5O7" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_icit_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/icit"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00311"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16087"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00260"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nadp_c" metaid="M_nadp_c" name="NADP+" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C21H25N7O17P3" fbc:charge="-3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nadp_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nadp"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00006"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:58349"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00006"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_akg_c" metaid="M_akg_c" name="2-Oxoglutarate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C5H4O5" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_akg_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/akg"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00026"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16810"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00024"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nadph_c" metaid="M_nadph_c" name="NADPH" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C21H26N7O17P3" fbc:charge="-4" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nadph_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nadph"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00005"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57783"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00005"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_succoa_c" metaid="M_succoa_c" name="Succinyl-CoA" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C25H35N7O19P3S" fbc:charge="-5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_succoa_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/succoa"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00091"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57292"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00078"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_succ_c" metaid="M_succ_c" name="Succinate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C4H4O4" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_succ_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/succ"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00042"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:30031"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00036"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_q8_c" metaid="M_q8_c" name="Ubiquinone-8" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C49H74O4" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_q8_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/q8"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C17569"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:61683"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd15560"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_fum_c" metaid="M_fum_c" name="Fumarate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C4H2O4" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_fum_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/fum"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00122"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:29806"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00106"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_q8h2_c" metaid="M_q8h2_c" name="Ubiquinol-8" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C49H76O4" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_q8h2_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/q8h2"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:61682"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd15561"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_mal__L_c" metaid="M_mal__L_c" name="L-Malate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C4H4O5" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_mal__L_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/mal__L"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00149"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/15589"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00130"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_actp_c" metaid="M_actp_c" name="Acetyl phosphate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C2H3O5P" fbc:charge="-2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_actp_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/actp"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00227"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:22191"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00196"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_ac_c" metaid="M_ac_c" name="Acetate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C2H3O2" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_ac_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/ac"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00033"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:30089"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00029"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nh4_c" metaid="M_nh4_c" name="Ammonium" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="H4N" fbc:charge="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nh4_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nh4"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C01342"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:28938"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00013"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_glu__L_c" metaid="M_glu__L_c" name="L-Glutamate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C5H8NO4" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_glu__L_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/glu__L"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00025"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:29985"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00023"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_ala__L_c" metaid="M_ala__L_c" name="L-Alanine" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C3H7NO2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_ala__L_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/ala__L"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00041"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:57972"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00035"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_asp__L_c" metaid="M_asp__L_c" name="L-Aspartate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C4H6NO4" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_asp__L_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/asp__L"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00049"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:29991"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00041"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_h_e" metaid="M_h_e" name="H+" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="H" fbc:charge="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_h_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/h"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00080"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15378"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00067"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_o2_c" metaid="M_o2_c" name="O2" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="O2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_o2_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/o2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00007"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15379"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00007"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_ac_e" metaid="M_ac_e" name="Acetate" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="C2H3O2" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_ac_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/ac"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00033"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:30089"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00029"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_nh4_e" metaid="M_nh4_e" name="Ammonium" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="H4N" fbc:charge="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_nh4_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/nh4"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C01342"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:28938"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00013"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_co2_e" metaid="M_co2_e" name="CO2" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="CO2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_co2_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/co2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00011"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:16526"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00011"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_o2_e" metaid="M_o2_e" name="O2" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="O2" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_o2_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/o2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00007"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15379"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00007"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_h2o_e" metaid="M_h2o_e" name="H2O" sboTerm="SBO:0000247" compartment="e" fbc:chemicalFormula="H2O" fbc:charge="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_h2o_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/h2o"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00001"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:15377"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00001"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
      <species id="M_glx_c" metaid="M_glx_c" name="Glyoxylate" sboTerm="SBO:0000247" compartment="c" fbc:chemicalFormula="C2HO3" fbc:charge="-1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <annotation><rdf:RDF><rdf:Description rdf:about="#M_glx_c"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.metabolite/glx"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.compound/C00048"/>
          <rdf:li rdf:resource="https://identifiers.org/chebi/CHEBI:36655"/>
          <rdf:li rdf:resource="https://identifiers.org/seed.compound/cpd00040"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </species>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="minus_1000" value="-1000" constant="true" sboTerm="SBO:0000625"/>
      <parameter id="zero" value="0" constant="true" sboTerm="SBO:0000625"/>
      <parameter id="plus_1000" value="1000" constant="true" sboTerm="SBO:0000625"/>
      <parameter id="glucose_uptake" value="-10" constant="true" sboTerm="SBO:0000625"/>
      <parameter id="maintenance" value="8" constant="true" sboTerm="SBO:0000625"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="R_GLCpts" metaid="R_GLCpts" name="Glucose phosphotransferase system" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_GLCpts"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/GLCpts"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_glc__D_e" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pep_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_g6p_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pyr_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_ptsG"/><fbc:geneProductRef fbc:geneProduct="G_ptsH"/><fbc:geneProductRef fbc:geneProduct="G_ptsI"/><fbc:geneProductRef fbc:geneProduct="G_crr"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PGI" metaid="R_PGI" name="Glucose-6-phosphate isomerase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PGI"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PGI"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/5.3.1.9"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00771"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_g6p_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_f6p_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_pgi"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PFK" metaid="R_PFK" name="Phosphofructokinase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PFK"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PFK"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.7.1.11"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00756"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_f6p_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_fdp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:or><fbc:geneProductRef fbc:geneProduct="G_pfkA"/><fbc:geneProductRef fbc:geneProduct="G_pfkB"/></fbc:or></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_FBP" metaid="R_FBP" name="Fructose-bisphosphatase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_FBP"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/FBP"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/3.1.3.11"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00762"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_fdp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_f6p_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_fbp"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_FBA" metaid="R_FBA" name="Fructose-bisphosphate aldolase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_FBA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/FBA"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.1.2.13"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01068"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_fdp_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_dhap_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_g3p_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_fbaA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_TPI" metaid="R_TPI" name="Triose-phosphate isomerase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_TPI"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/TPI"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/5.3.1.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01015"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_dhap_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_g3p_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_tpiA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_GAPD" metaid="R_GAPD" name="Glyceraldehyde-3-phosphate dehydrogenase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_GAPD"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/GAPD"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.2.1.12"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01061"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_g3p_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_13dpg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_gapA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PGK" metaid="R_PGK" name="Phosphoglycerate kinase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PGK"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PGK"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.7.2.3"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01512"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_13dpg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_3pg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_pgk"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PGM" metaid="R_PGM" name="Phosphoglycerate mutase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PGM"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PGM"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/5.4.2.11"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01518"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_3pg_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_2pg_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_gpmA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ENO" metaid="R_ENO" name="Enolase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ENO"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ENO"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.2.1.11"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00658"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_2pg_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pep_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_eno"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PYK" metaid="R_PYK" name="Pyruvate kinase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PYK"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PYK"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.7.1.40"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00200"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pep_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pyr_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_pykF"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_MGSA" metaid="R_MGSA" name="Methylglyoxal synthase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_MGSA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/MGSA"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.2.3.3"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01016"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_dhap_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_mthgxl_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_mgsA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PDH" metaid="R_PDH" name="Pyruvate dehydrogenase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PDH"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PDH"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.2.4.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00209"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_coa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pyr_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_accoa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_co2_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_aceE"/><fbc:geneProductRef fbc:geneProduct="G_aceF"/><fbc:geneProductRef fbc:geneProduct="G_lpd"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PPC" metaid="R_PPC" name="Phosphoenolpyruvate carboxylase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PPC"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PPC"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.1.1.31"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00345"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_co2_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pep_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_oaa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_ppc"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_CS" metaid="R_CS" name="Citrate synthase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_CS"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/CS"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.3.3.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00351"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_accoa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_oaa_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_cit_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_coa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_gltA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ACONT" metaid="R_ACONT" name="Aconitase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ACONT"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ACONT"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.2.1.3"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01324"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_cit_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_icit_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_acnB"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ICDHyr" metaid="R_ICDHyr" name="Isocitrate dehydrogenase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ICDHyr"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ICDHyr"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.1.1.42"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00267"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_icit_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadp_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_akg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_co2_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadph_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_icd"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_AKGDH" metaid="R_AKGDH" name="2-Oxoglutarate dehydrogenase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_AKGDH"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/AKGDH"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.2.4.2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R08549"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_akg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_coa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_co2_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_succoa_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_sucA"/><fbc:geneProductRef fbc:geneProduct="G_sucB"/><fbc:geneProductRef fbc:geneProduct="G_lpd"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_SUCOAS" metaid="R_SUCOAS" name="Succinyl-CoA synthetase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_SUCOAS"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/SUCOAS"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/6.2.1.5"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00405"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_succoa_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_coa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_succ_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_sucC"/><fbc:geneProductRef fbc:geneProduct="G_sucD"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_SUCDi" metaid="R_SUCDi" name="Succinate dehydrogenase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_SUCDi"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/SUCDi"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.3.5.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R02164"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_q8_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_succ_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_fum_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_q8h2_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_sdhA"/><fbc:geneProductRef fbc:geneProduct="G_sdhB"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_FUM" metaid="R_FUM" name="Fumarase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_FUM"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/FUM"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/4.2.1.2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R01082"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_fum_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_mal__L_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_fumA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_MDH" metaid="R_MDH" name="Malate dehydrogenase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_MDH"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/MDH"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.1.1.37"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00342"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_mal__L_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_oaa_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_mdh"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_PTAr" metaid="R_PTAr" name="Phosphotransacetylase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_PTAr"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/PTAr"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.3.1.8"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00230"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_accoa_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_actp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_coa_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_pta"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ACKr" metaid="R_ACKr" name="Acetate kinase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ACKr"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ACKr"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.7.2.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00315"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_actp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_ac_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_ackA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_GLUDy" metaid="R_GLUDy" name="Glutamate dehydrogenase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_GLUDy"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/GLUDy"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.4.1.4"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00248"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_akg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadph_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nh4_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_glu__L_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadp_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_gdhA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ALATA_L" metaid="R_ALATA_L" name="Alanine transaminase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ALATA_L"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ALATA_L"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.6.1.2"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00258"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_glu__L_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pyr_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_akg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_ala__L_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_alaA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ASPTA" metaid="R_ASPTA" name="Aspartate transaminase" sboTerm="SBO:0000176" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ASPTA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ASPTA"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/2.6.1.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00355"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_glu__L_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_oaa_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_akg_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_asp__L_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_aspC"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_NADTRHD" metaid="R_NADTRHD" name="Soluble transhydrogenase" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_NADTRHD"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/NADTRHD"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/1.6.1.1"/>
          <rdf:li rdf:resource="https://identifiers.org/kegg.reaction/R00112"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadph_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadp_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_sthA"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_THD2" metaid="R_THD2" name="Proton-translocating transhydrogenase" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_THD2"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/THD2"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/7.1.1.1"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h_e" stoichiometry="2" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadp_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_c" stoichiometry="2" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_nadph_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_pntA"/><fbc:geneProductRef fbc:geneProduct="G_pntB"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_NADH16" metaid="R_NADH16" name="NADH dehydrogenase" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_NADH16"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/NADH16"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/7.1.1.2"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h_c" stoichiometry="4" constant="true"/>
          <speciesReference species="M_nadh_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_q8_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_e" stoichiometry="3" constant="true"/>
          <speciesReference species="M_nad_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_q8h2_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_nuoA"/><fbc:geneProductRef fbc:geneProduct="G_nuoB"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_CYTBD" metaid="R_CYTBD" name="Cytochrome bd oxidase" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_CYTBD"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/CYTBD"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/7.1.1.7"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h_c" stoichiometry="2" constant="true"/>
          <speciesReference species="M_o2_c" stoichiometry="0.5" constant="true"/>
          <speciesReference species="M_q8h2_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h_e" stoichiometry="2" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_q8_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_cydA"/><fbc:geneProductRef fbc:geneProduct="G_cydB"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ATPS4r" metaid="R_ATPS4r" name="ATP synthase" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ATPS4r"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ATPS4r"/>
          <rdf:li rdf:resource="https://identifiers.org/ec-code/7.1.2.2"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_e" stoichiometry="4" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="3" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:and><fbc:geneProductRef fbc:geneProduct="G_atpA"/><fbc:geneProductRef fbc:geneProduct="G_atpB"/><fbc:geneProductRef fbc:geneProduct="G_atpD"/></fbc:and></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_ATPM" metaid="R_ATPM" name="ATP maintenance" sboTerm="SBO:0000176" reversible="false" fast="false" fbc:lowerFluxBound="maintenance" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ATPM"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ATPM"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_atp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_adp_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_ACt2r" metaid="R_ACt2r" name="Acetate transport" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_ACt2r"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/ACt2r"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_ac_e" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_ac_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_satP"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_NH4t" metaid="R_NH4t" name="Ammonium transport" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_NH4t"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/NH4t"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_nh4_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_nh4_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_amtB"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_CO2t" metaid="R_CO2t" name="CO2 diffusion" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_CO2t"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/CO2t"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_co2_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_co2_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_O2t" metaid="R_O2t" name="O2 diffusion" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_O2t"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/O2t"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_o2_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_o2_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_H2Ot" metaid="R_H2Ot" name="Water transport" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_H2Ot"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/H2Ot"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h2o_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_h2o_c" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation><fbc:geneProductRef fbc:geneProduct="G_aqpZ"/></fbc:geneProductAssociation>
      </reaction>
      <reaction id="R_BIOMASS" metaid="R_BIOMASS" name="Biomass" sboTerm="SBO:0000629" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <listOfReactants>
          <speciesReference species="M_ala__L_c" stoichiometry="3.127" constant="true"/>
          <speciesReference species="M_asp__L_c" stoichiometry="1.8" constant="true"/>
          <speciesReference species="M_glu__L_c" stoichiometry="2.2" constant="true"/>
          <speciesReference species="M_g6p_c" stoichiometry="1" constant="true"/>
          <speciesReference species="M_atp_c" stoichiometry="55" constant="true"/>
          <speciesReference species="M_h2o_c" stoichiometry="55" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_adp_c" stoichiometry="55" constant="true"/>
          <speciesReference species="M_h_c" stoichiometry="55" constant="true"/>
          <speciesReference species="M_pi_c" stoichiometry="56" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_EX_glc__D_e" metaid="R_EX_glc__D_e" name="D-Glucose exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="glucose_uptake" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_glc__D_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_glc__D_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_glc__D_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_ac_e" metaid="R_EX_ac_e" name="Acetate exchange" sboTerm="SBO:0000627" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_ac_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_ac_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_ac_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_nh4_e" metaid="R_EX_nh4_e" name="Ammonium exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_nh4_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_nh4_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_nh4_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_co2_e" metaid="R_EX_co2_e" name="CO2 exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_co2_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_co2_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_co2_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_o2_e" metaid="R_EX_o2_e" name="O2 exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_o2_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_o2_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_o2_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_h2o_e" metaid="R_EX_h2o_e" name="H2O exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_h2o_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_h2o_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h2o_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_h_e" metaid="R_EX_h_e" name="H+ exchange" sboTerm="SBO:0000627" reversible="true" fast="false" fbc:lowerFluxBound="minus_1000" fbc:upperFluxBound="plus_1000">
        <annotation><rdf:RDF><rdf:Description rdf:about="#R_EX_h_e"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/bigg.reaction/EX_h_e"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
        <listOfReactants>
          <speciesReference species="M_h_e" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
    </listOfReactions>
    <fbc:listOfObjectives fbc:activeObjective="growth">
      <fbc:objective fbc:id="growth" fbc:type="maximize">
        <fbc:listOfFluxObjectives>
          <fbc:fluxObjective fbc:reaction="R_BIOMASS" fbc:coefficient="1"/>
        </fbc:listOfFluxObjectives>
      </fbc:objective>
    </fbc:listOfObjectives>
    <fbc:listOfGeneProducts>
      <fbc:geneProduct fbc:id="G_ptsG" metaid="G_ptsG" fbc:label="ptsG" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_ptsH" metaid="G_ptsH" fbc:label="ptsH" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_ptsI" metaid="G_ptsI" fbc:label="ptsI" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_crr" metaid="G_crr" fbc:label="crr" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_pgi" metaid="G_pgi" fbc:label="pgi" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_pgi"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A6T1"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_pfkA" metaid="G_pfkA" fbc:label="pfkA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_pfkA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A796"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_pfkB" metaid="G_pfkB" fbc:label="pfkB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_fbp" metaid="G_fbp" fbc:label="fbp" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_fbp"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A993"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_fbaA" metaid="G_fbaA" fbc:label="fbaA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_fbaA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0AB71"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_tpiA" metaid="G_tpiA" fbc:label="tpiA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_tpiA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A858"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_gapA" metaid="G_gapA" fbc:label="gapA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_gapA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A9B2"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_pgk" metaid="G_pgk" fbc:label="pgk" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_pgk"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A799"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_gpmA" metaid="G_gpmA" fbc:label="gpmA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_eno" metaid="G_eno" fbc:label="eno" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_eno"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A6P9"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_pykF" metaid="G_pykF" fbc:label="pykF" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_pykF"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0AD61"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_mgsA" metaid="G_mgsA" fbc:label="mgsA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_aceE" metaid="G_aceE" fbc:label="aceE" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_aceF" metaid="G_aceF" fbc:label="aceF" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_lpd" metaid="G_lpd" fbc:label="lpd" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_ppc" metaid="G_ppc" fbc:label="ppc" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_ppc"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P00864"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_gltA" metaid="G_gltA" fbc:label="gltA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_gltA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0ABH7"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_acnB" metaid="G_acnB" fbc:label="acnB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_icd" metaid="G_icd" fbc:label="icd" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_icd"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P08200"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_sucA" metaid="G_sucA" fbc:label="sucA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_sucB" metaid="G_sucB" fbc:label="sucB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_sucC" metaid="G_sucC" fbc:label="sucC" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_sucD" metaid="G_sucD" fbc:label="sucD" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_sdhA" metaid="G_sdhA" fbc:label="sdhA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_sdhB" metaid="G_sdhB" fbc:label="sdhB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_fumA" metaid="G_fumA" fbc:label="fumA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_mdh" metaid="G_mdh" fbc:label="mdh" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_mdh"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P61889"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_pta" metaid="G_pta" fbc:label="pta" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_ackA" metaid="G_ackA" fbc:label="ackA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_ackA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P0A6A3"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_gdhA" metaid="G_gdhA" fbc:label="gdhA" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_gdhA"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P00370"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_alaA" metaid="G_alaA" fbc:label="alaA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_aspC" metaid="G_aspC" fbc:label="aspC" sboTerm="SBO:0000243">
        <annotation><rdf:RDF><rdf:Description rdf:about="#G_aspC"><bqbiol:is><rdf:Bag>
          <rdf:li rdf:resource="https://identifiers.org/uniprot/P00509"/>
        </rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF></annotation>
      </fbc:geneProduct>
      <fbc:geneProduct fbc:id="G_sthA" metaid="G_sthA" fbc:label="sthA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_pntA" metaid="G_pntA" fbc:label="pntA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_pntB" metaid="G_pntB" fbc:label="pntB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_nuoA" metaid="G_nuoA" fbc:label="nuoA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_nuoB" metaid="G_nuoB" fbc:label="nuoB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_cydA" metaid="G_cydA" fbc:label="cydA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_cydB" metaid="G_cydB" fbc:label="cydB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_atpA" metaid="G_atpA" fbc:label="atpA" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_atpB" metaid="G_atpB" fbc:label="atpB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_atpD" metaid="G_atpD" fbc:label="atpD" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_satP" metaid="G_satP" fbc:label="satP" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_amtB" metaid="G_amtB" fbc:label="amtB" sboTerm="SBO:0000243"/>
      <fbc:geneProduct fbc:id="G_aqpZ" metaid="G_aqpZ" fbc:label="aqpZ" sboTerm="SBO:0000243"/>
    </fbc:listOfGeneProducts>
  </model>
</sbml>
