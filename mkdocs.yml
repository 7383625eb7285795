# pip install ".[docs]" && mkdocs build, then open manual/index.html. It needs no server and no network.
site_name: rcnb
site_description: Published reinforced-concrete models as calculations that someone else can check
site_dir: manual
strict: true

nav:
  - Start:
      - index.md
      - Install: install.md
      - Tutorial: tutorial.md
      - Upgrade: upgrading.md
  - Check members:
      - Calculate: usage.md
      - Run a job: job.md
      - Check a job in a browser: job-page.md
      - Read a table or a schedule: tables.md
      - Add and combine load cases: forces.md
      - Check a member: member-check.md
      - Choose bars: choose.md
      - Solve and compare: decisions.md
      - Explore with sliders: explorers.md
  - Hand in:
      - Write reports: reports.md
      - PDF, Word and the book: formats.md
      - Excel with live formulas: excel.md
  - Teach:
      - Lessons: lessons.md
      - Set and mark exercises: exercises.md
      - Build a site: site.md
  - Research:
      - pandas, papermill and templates: notebooks.md
      - Write your own model: own-model.md
      - Compare with tests: validate.md
      - Reduce a test record: records.md
      - See the stress flow: stress-flow.md
  - Reference:
      - Commands: reference/commands.md
      - Python: reference/python.md
      - Reading a table: reference/reading.md
      - Doubts: reference/doubts.md
      - Checks: reference/checks.md
      - Job files and issues: reference/jobs.md
      - Report folders: reference/reports.md
      - The live workbook: reference/workbook.md
      - Explorers: reference/explorers.md
      - Sites: reference/site.md
      - Lessons: reference/lessons.md
      - Exercises and marking: reference/marking.md
      - Notebooks: reference/notebooks.md
      - Model files: reference/model-file.md
      - Studies: reference/studies.md
      - Test records: reference/records.md
      - Finite elements: reference/finite-elements.md
  - Models:
      - Beam shear: models/beam-shear.md
      - Slab punching: models/slab-punching.md
      - Joint moment: models/joint-moment.md
      - Shell stiffness: models/shell-stiffness.md
      - Column bulging: models/column-bulging.md
      - Code formulas: codes.md
  - 日本語:
      - ja/index.md
      - 10分でわかる rcnb: ja/tutorial.md
  - About:
      - Evidence: evidence.md
      - Performance: performance.md
      - Architecture: architecture.md

theme:
  name: material
  font: false
  palette: { primary: blue grey, accent: blue }
  features: [content.code.copy, navigation.footer, navigation.indexes, navigation.sections, search.highlight]

plugins:
  - search:
      separator: '[\s\-,:;!=\[\]()"`/]+|\.(?!\d)' # so that a word in brackets, or after a dot, is found
  - offline

hooks:
  - scripts/manual.py

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as GitHub names anchors

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
