# Publishes the book. In the repository's settings, set the source of Pages to "GitHub Actions".
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    container: debian:12 # the site's styles and scripts are written for its version of the theme
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - run: |
          apt-get update
          apt-get install -y ca-certificates make python3-markdown-it python3-pygments \
            mkdocs-material pandoc weasyprint librsvg2-bin \
            fonts-liberation fonts-sil-charis fonts-lato fonts-dejavu
      - uses: actions/checkout@v5
      - uses: actions/configure-pages@v5
        id: pages
      - run: make publish
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: build/site
      - uses: actions/deploy-pages@v4
        id: deploy
