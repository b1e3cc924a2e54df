# website.py adds the name, the pages and their order.
docs_dir: assets
use_directory_urls: false
theme:
  name: material
  custom_dir: theme
  font: false  # the theme's fonts come from the network
  logo: logo.svg
  favicon: logo.svg
  features: [search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: material/weather-sunny, name: Switch to light}
plugins:
  - search:
      # C's punctuation too, so that epoll_wait is found in `count = epoll_wait(epollFd`.
      separator: '[\s\-,:;!=\[\](){}"/.*]+'
extra:
  homepage: index.html
extra_css: [blocks.css, site.css]
extra_javascript: [recordings.js]
