# Invented data, to show the format.
version: "0.1"
medium:
  definitions:
    salts:
growth:
  experiments:
    carbon:
      medium: salts
      objective: BIOMASS
      label: Carbon sources
essentiality:
  experiments:
    knockouts:
      label: Knockouts on glucose
