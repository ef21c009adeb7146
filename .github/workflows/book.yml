name: book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  validate:
    name: ${{ github.event_name == 'schedule' && 'Validate on the latest releases' || 'Validate on the pinned versions' }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Drop the pins for the weekly run
        if: github.event_name == 'schedule'
        run: echo "PINS=REQUIREMENTS=" >> "$GITHUB_ENV"
      - run: make test $PINS
      - if: github.event_name != 'schedule'
        run: make lint check-labs check-install check-notebooks

  build:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo apt-get update && xargs sudo apt-get install -y --no-install-recommends < tools/latex-packages.txt
      - run: make book check-site pdf
        env:
          CHROMIUM: google-chrome
      - run: cp _build/latex/book.pdf _build/html/
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html
      - uses: actions/upload-artifact@v4
        with:
          name: notebooks
          path: _build/html/_sources/book/*.ipynb

  deploy:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: [validate, build]
    runs-on: ubuntu-latest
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
        uses: actions/deploy-pages@v4
      - uses: actions/download-artifact@v4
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
