name: tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version-file: .python-version

      # Windows has no such step: its Pango must come from pip alone.
      - name: Install Pango and LibreOffice
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
            libreoffice-calc libreoffice-writer libreoffice-math fonts-liberation poppler-utils
      - name: Install Pango
        if: runner.os == 'macOS'
        # macOS strips DYLD_ variables from its own shells, so the libraries are linked where Python looks by default.
        run: |
          brew install pango
          mkdir -p ~/lib
          ln -sf "$(brew --prefix)"/lib/lib{gobject,pango,harfbuzz,fontconfig}*.dylib ~/lib

      - name: Install the wheel
        run: python -m pip install .
      - name: Build a PDF in a folder with accents
        shell: python
        run: |
          import os, shutil, subprocess
          from pathlib import Path

          folder = Path(os.environ["RUNNER_TEMP"], "Diseño Peñón")
          temporary = folder / "temporary"
          temporary.mkdir(parents=True)
          shutil.copy("projects/ejemplo-4-2.yaml", folder)
          environment = os.environ | {"TMPDIR": str(temporary)}
          subprocess.run(["hydro", "build", "*.yaml", "-o", "out"], cwd=folder, env=environment, check=True)
          assert (folder / "out" / "memoria.pdf").is_file()
          assert os.listdir(temporary) == []

      - name: Install SWIG, which builds the EPANET toolkit
        if: runner.os != 'Windows'
        run: pipx install swig
      - name: Test
        run: |
          python -m pip install -e ".[test]"
          python -m pytest -n auto -q -rs
