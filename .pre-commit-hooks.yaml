- id: hydro-check
  name: hydro check
  description: Checks that every hydro design still balances, meets its criteria and matches its lock.
  language: python
  entry: hydro check
  args: [.]
  # A table, a terrain or a lock belongs to a project that may not have changed, so the whole folder is checked.
  pass_filenames: false
  always_run: true
