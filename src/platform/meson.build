# See collector.ts.
custom_target(
  'engine',
  input: 'FileTreeEngine-1.gir',
  output: 'FileTreeEngine-1.typelib',
  command: [find_program('g-ir-compiler', 'gi-compile-repository'), '@INPUT@', '-o', '@OUTPUT@'],
  install: true,
  install_dir: pkgdatadir,
)
