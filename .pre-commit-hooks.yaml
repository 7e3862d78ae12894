- id: hydro-check
  name: hydro check
  description: Checks that every hydro design still balances, meets its criteria and matches its lock.
  language: python
  entry: hydro check
  args: [.]
  # A table or a lock belongs to a project that may not itself have changed, so the whole folder is checked.
  pass_filenames: false
  files: (?i)\.(ya?ml|inp|csv|tsv|xlsx)$
