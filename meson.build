project('file-tree', version: '0.2.0', license: 'MIT', meson_version: '>= 1.0.0')

i18n = import('i18n')

app_id = 'com.example.FileTree'
pkgdatadir = get_option('datadir') / meson.project_name()

subdir('data')
subdir('po')
subdir('src')

install_data('LICENSE', install_dir: get_option('datadir') / 'licenses' / app_id)

import('gnome').post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: true,
)
