gjs = find_program('gjs')

subdir('platform')

custom_target(
  'bundle',
  output: [
    'main.js',
    'archive.helper.js',
    'bulk.helper.js',
    'compare.helper.js',
    'dates.helper.js',
    'decoder.helper.js',
    'diff.helper.js',
    'documents.helper.js',
    'encoding.helper.js',
    'extents.helper.js',
    'hashes.helper.js',
    'markdown.helper.js',
    'player.helper.js',
    'thumbnail.helper.js',
    'verify.helper.js',
    'watchdog.helper.js',
    'resources.gresource',
  ],
  command: [
    find_program('node'),
    files('../build-aux/bundle.js'),
    '@OUTDIR@',
    meson.project_version(),
    find_program('glib-compile-resources'),
  ],
  # Bundling takes less time than keeping a list of its inputs right.
  build_always_stale: true,
  install: true,
  install_dir: pkgdatadir,
)

configure_file(
  input: 'file-tree.in',
  output: 'file-tree',
  configuration: {
    'GJS': gjs.full_path(),
    'BUNDLE': pkgdatadir / 'main.js',
    'BINDIR': get_option('bindir'),
  },
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
