datadir = get_option('datadir')
prefix = get_option('prefix')
launcher = prefix / get_option('bindir') / 'file-tree'

# A desktop file that asks for D-Bus activation cannot start unless the bus finds the service.
on_bus = prefix in ['/usr', '/usr/local', '/app'] or prefix.endswith('/.local')
values = {
  'COMMAND': launcher.contains(' ') ? '"' + launcher + '"' : launcher,
  'ON_BUS': on_bus.to_string(),
  'VERSION': meson.project_version(),
}

i18n.merge_file(
  type: 'desktop',
  input: configure_file(
    input: app_id + '.desktop.in.in',
    output: app_id + '.desktop.in',
    configuration: values,
  ),
  output: app_id + '.desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)

i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)

configure_file(
  input: app_id + '.service.in',
  output: app_id + '.service',
  configuration: values,
  install_dir: datadir / 'dbus-1/services',
)

install_data(
  app_id + '.search-provider.ini',
  install_dir: datadir / 'gnome-shell/search-providers',
)

install_man(configure_file(input: 'file-tree.1.in', output: 'file-tree.1', configuration: values))

install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(
  'icons' / app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps',
)
install_data(
  'file-tree.bash',
  rename: 'file-tree',
  install_dir: datadir / 'bash-completion/completions',
)
# Debian's zsh looks in another folder for what its own packages bring.
debian_zsh = prefix == '/usr' and import('fs').exists('/etc/debian_version')
install_data(
  'file-tree.zsh',
  rename: '_file-tree',
  install_dir: datadir / 'zsh' / (debian_zsh ? 'vendor-completions' : 'site-functions'),
)
install_data('file-tree.fish', install_dir: datadir / 'fish/vendor_completions.d')
