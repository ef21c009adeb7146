name: book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  validate:
    name: Validate on the pinned versions
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the labs are checked against the released commit
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6
        with:
          node-version: "22"
      - run: make lint test check-lessons check-labs check-install check-notebooks

  plain:
    name: Without make, on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      # One command to a step, because PowerShell reports the status of only the last.
      - run: pip install -r requirements.txt
      - run: jupyter lab --version
      - run: pytest
      - if: ${{ !cancelled() }}
        run: pytest --nbval book
      - if: ${{ !cancelled() }}
        run: python -m tools.runner
      - if: ${{ !cancelled() }}
        run: jupyter-book build .

  build:
    # Pinned, because the runner's release decides the version of TeX Live.
    runs-on: ubuntu-24.04
    outputs:
      pdf: ${{ steps.pdf.outcome }}
      slides: ${{ steps.slides.outcome }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6 # without it the site has no Run buttons, and check-site fails
        with:
          node-version: "22"
      - run: make book check-site
        env:
          CHROMIUM: google-chrome
      - name: Print the book
        id: pdf
        continue-on-error: true
        timeout-minutes: 30
        run: |
          sudo apt-get update
          xargs sudo apt-get install -y --no-install-recommends < tools/latex-packages.txt
          make pdf
      - name: Make the slides
        id: slides
        continue-on-error: true
        timeout-minutes: 15
        run: make slides
        env:
          CHROMIUM: google-chrome
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - uses: actions/upload-artifact@v7
        with:
          name: notebooks
          path: _build/colab
          if-no-files-found: error

  # A failed PDF or deck turns the run red here, where nothing waits for it.
  pdf:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - if: needs.build.outputs.pdf != 'success'
        run: |
          echo "::error::The site has no PDF. See the step 'Print the book' of the job 'build'."
          exit 1
      - if: ${{ !cancelled() && needs.build.outputs.slides != 'success' }}
        run: |
          echo "::error::The slides failed. See the step 'Make the slides' of the job 'build'."
          exit 1

  deploy:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: [validate, build]
    runs-on: ubuntu-24.04
    concurrency: pages
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
      - uses: actions/download-artifact@v8
        with:
          name: notebooks
      # Colab opens notebooks only from a branch, and these copies install the package themselves.
      - name: Publish the notebooks for Colab
        env:
          TOKEN: ${{ github.token }}
        run: |
          git init --initial-branch colab-notebooks
          git add .
          git -c user.name=github-actions -c user.email=github-actions@users.noreply.github.com commit -m "Publish the notebooks"
          git push --force "https://x-access-token:$TOKEN@github.com/$GITHUB_REPOSITORY" colab-notebooks
