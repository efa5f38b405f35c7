<!-- Parts of Terminal.Gui that the native build leaves out. -->
<linker>
  <assembly fullname="Terminal.Gui">
    <!-- It would run at the start of every command, and read configuration from the working directory. -->
    <type fullname="Terminal.Gui.ModuleInitializers">
      <method signature="System.Void InitializeConfiguration()" body="stub" />
    </type>
    <!-- These start processes to look for a clipboard. Copying goes by OSC 52. -->
    <type fullname="Terminal.Gui.Drivers.UnixClipboard">
      <method signature="System.Boolean CheckSupport()" body="stub" value="false" />
    </type>
    <type fullname="Terminal.Gui.Drivers.PlatformDetection">
      <method signature="System.Boolean IsWSL()" body="stub" value="false" />
    </type>
  </assembly>
</linker>
