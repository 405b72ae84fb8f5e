project('file-tree', version: '0.1.0', license: 'MIT', meson_version: '>= 1.0.0')

app_id = 'com.example.FileTree'
pkgdatadir = get_option('datadir') / meson.project_name()

subdir('data')
subdir('po')
subdir('src')

import('gnome').post_install(glib_compile_schemas: true)
