<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="file-tree">
  <schema id="com.example.FileTree" path="/com/example/FileTree/">
    <key name="settings-version" type="u">
      <default>1</default>
      <summary>Version of the format of these settings</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(900, 640)</default>
      <summary>Width and height of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether a new window is maximized</summary>
    </key>
    <key name="show-hidden" type="b">
      <default>false</default>
      <summary>Whether hidden files are shown</summary>
    </key>
    <key name="view" type="s">
      <choices>
        <choice value="tree"/>
        <choice value="grid"/>
      </choices>
      <default>'tree'</default>
      <summary>How a folder is shown, unless it remembers another way</summary>
    </key>
    <key name="grid-size" type="i">
      <range min="0" max="4"/>
      <default>2</default>
      <summary>How large the pictures in the grid are</summary>
    </key>
    <key name="enter-folders" type="b">
      <default>false</default>
      <summary>Whether a double click or Enter in the tree goes into a folder, rather than expands it</summary>
    </key>
    <key name="compact-folders" type="b">
      <default>false</default>
      <summary>Whether a chain of folders that each hold only the next takes one row</summary>
    </key>
    <key name="shortcuts" type="a{sas}">
      <default>{}</default>
      <summary>Your own keys for commands, by the names of their actions</summary>
    </key>
    <key name="recent-servers" type="as">
      <default>[]</default>
      <summary>The servers that were last connected to</summary>
    </key>
    <key name="columns" type="as">
      <default>['size', 'modified']</default>
      <summary>Columns beside the name</summary>
    </key>
    <key name="sort-column" type="s">
      <choices>
        <choice value="name"/>
        <choice value="size"/>
        <choice value="modified"/>
        <choice value="taken"/>
        <choice value="type"/>
        <choice value="permissions"/>
        <choice value="owner"/>
        <choice value="dimensions"/>
        <choice value="duration"/>
      </choices>
      <default>'name'</default>
      <summary>Column that orders the tree</summary>
    </key>
    <key name="sort-descending" type="b">
      <default>false</default>
      <summary>Whether the order is reversed</summary>
    </key>
    <key name="skip-git-ignored" type="b">
      <default>true</default>
      <summary>Whether a search skips what Git ignores</summary>
    </key>
    <key name="search-documents" type="b">
      <default>false</default>
      <summary>Whether a search of contents reads PDF, OpenDocument and Office files</summary>
    </key>
    <key name="matches-as-list" type="b">
      <default>false</default>
      <summary>Whether a search shows its matches as one list</summary>
    </key>
    <key name="remember-folders" type="b">
      <default>true</default>
      <summary>Whether the names and sizes in searched and measured folders are stored</summary>
    </key>
    <key name="remember-other-drives" type="b">
      <default>false</default>
      <summary>Whether those of removable, remote and separately encrypted drives are stored too</summary>
    </key>
    <key name="map-changes" type="b">
      <default>false</default>
      <summary>Whether the map shows what has grown and shrunk, rather than kinds of files</summary>
    </key>
    <key name="show-git-status" type="b">
      <default>true</default>
      <summary>Whether rows show their Git status</summary>
    </key>
    <key name="show-preview" type="b">
      <default>false</default>
      <summary>Whether the preview is shown</summary>
    </key>
    <key name="show-thumbnails" type="b">
      <default>true</default>
      <summary>Whether rows show thumbnails</summary>
    </key>
    <key name="row-size" type="i">
      <range min="0" max="5"/>
      <default>1</default>
      <summary>How large rows and their pictures are</summary>
    </key>
    <key name="show-map" type="b">
      <default>true</default>
      <summary>Whether folder sizes come with a map</summary>
    </key>
    <key name="recent-targets" type="as">
      <default>[]</default>
      <summary>The folders that files were last sent to</summary>
    </key>
    <key name="copy-places" type="as">
      <default>[]</default>
      <summary>The folders that copies were last looked for in</summary>
    </key>
    <key name="quick-compare" type="b">
      <default>false</default>
      <summary>Whether Compare takes files of one size and date to be equal</summary>
    </key>
    <key name="verify-copies" type="b">
      <default>false</default>
      <summary>Whether every copy is read back from its drive and compared</summary>
    </key>
    <key name="show-sidebar" type="b">
      <default>true</default>
      <summary>Whether the sidebar is shown</summary>
    </key>
    <key name="sticky-ancestors" type="b">
      <default>true</default>
      <summary>Whether open folders stay pinned while scrolling</summary>
    </key>
    <key name="restore-session" type="b">
      <default>true</default>
      <summary>Whether tabs and expanded folders come back at the next start</summary>
    </key>
    <key name="custom-commands" type="a(ssss)">
      <default>[]</default>
      <summary>Your own commands, each with its name, command line, file types and key</summary>
    </key>
    <key name="is-file-manager" type="b">
      <default>false</default>
      <summary>Whether File Tree answers when other apps ask to show a file</summary>
    </key>
    <key name="replaced-file-manager" type="a{ss}">
      <default>{}</default>
      <summary>What to restore when File Tree stops being the file manager</summary>
    </key>
  </schema>
</schemalist>
