- id: gemcheck
  name: gemcheck
  description: Checks the model that memote.ini or `args` names, and stops the commit if a gate fails.
  entry: gemcheck run --no-collect --ignore-git
  language: python
  pass_filenames: false
  files: \.(xml|sbml|json|ya?ml|mat)(\.gz|\.bz2)?$
