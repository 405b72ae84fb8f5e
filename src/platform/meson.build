# See native.ts.
custom_target(
  'native',
  input: 'FileTreeNative-1.gir',
  output: 'FileTreeNative-1.typelib',
  command: [find_program('g-ir-compiler', 'gi-compile-repository'), '@INPUT@', '-o', '@OUTPUT@'],
  install: true,
  install_dir: pkgdatadir,
)
