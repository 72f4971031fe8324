; The Windows installer, for one user and with no administrator's rights. `build.py` compiles it, and defines
;   VERSION   such as 0.1.0          BUNDLE    PyInstaller's folder       KILOBYTES   its size
;   LIST      the list of its files  OUTPUT    the installer to write
; Exit statuses: 0 done, 1 cancelled, 2 failed, 3 fbconfig is running.

!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    Target amd64-unicode  ; Debian's NSIS has it, and a Wine without 32-bit parts needs it
!else
    Target x86-unicode
!endif
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define COMMAND "fbconfig.exe"
!define WORKBENCH "fbconfig-workbench.exe"
!define UNINSTALLER "fbconfig-uninstall.exe"  ; its folder is on the PATH
!define INSTALLED "installed-files.txt"
!define SHORTCUT "$SMPROGRAMS\fbconfig.lnk"
!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\fbconfig"
!define CLASSES "Software\Classes"
!define FILE_TYPE "fbconfig.project"

!include user_path.nsh
!include removal.nsh

Name "fbconfig"
OutFile "${OUTPUT}"
BrandingText "fbconfig ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\fbconfig"
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "fbconfig"
VIAddVersionKey FileDescription "fbconfig's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "fbconfig.ico"
!define MUI_UNICON "fbconfig.ico"
!define MUI_WELCOMEPAGE_TITLE "Install fbconfig ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "fbconfig configures FOUNDATION Fieldbus H1 segments.$\n$\n\
    It is installed for you alone, in $INSTDIR. It replaces an earlier fbconfig, and keeps your projects, \
    device library and logs.$\n$\n\
    It has not been tried on real hardware. Keep it off a running plant."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "fbconfig is installed"
!define MUI_FINISHPAGE_TEXT "You find it in the Start menu, and a double click opens a .fbproj file.$\n$\n\
    The command fbconfig works in each terminal that you open from now on."
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WORKBENCH}"
!define MUI_FINISHPAGE_RUN_TEXT "Start fbconfig"
!insertmacro MUI_PAGE_FINISH

!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your projects stay, and so do your device library, \
    backups and logs in $LOCALAPPDATA\fbconfig."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!insertmacro UserPathFunctions ""
!insertmacro UserPathFunctions "un."
!insertmacro RemovalFunctions ""
!insertmacro RemovalFunctions "un."

!macro TellExplorer
    System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'  ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
    ${OrIfNot} ${RunningX64}
        MessageBox MB_OK|MB_ICONSTOP "fbconfig needs 64-bit Windows 10 or later." /SD IDOK
        SetErrorLevel 2
        Quit
    ${EndIf}
FunctionEnd

Section
    StrCpy $Folder $INSTDIR
    Call RefuseWhileRunning
    ReadRegStr $Folder HKCU "${APPS_KEY}" InstallLocation
    ${If} $Folder != ""
    ${AndIf} $Folder != $INSTDIR
        Call RefuseWhileRunning
        Call RemoveFiles
        Call RemoveFromPath
    ${EndIf}
    StrCpy $Folder $INSTDIR
    Call RemoveFiles

    ; The list and the uninstaller come first, so that an installation that is cut short can be removed.
    SetOutPath $INSTDIR
    File "/oname=${INSTALLED}" "${LIST}"
    WriteUninstaller "$INSTDIR\${UNINSTALLER}"
    WriteRegStr HKCU "${APPS_KEY}" DisplayName "fbconfig"
    WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "$INSTDIR\${WORKBENCH}"
    WriteRegStr HKCU "${APPS_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
    WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
    WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1

    ; The programs come last, so that none can start with a part of its files.
    File /r "${BUNDLE}/_internal"
    File "${BUNDLE}/${COMMAND}" "${BUNDLE}/${WORKBENCH}"

    SetOutPath $DOCUMENTS  ; where the workbench starts. A project does not belong among the program's files
    CreateShortcut "${SHORTCUT}" "$INSTDIR\${WORKBENCH}"
    WriteRegStr HKCU "${CLASSES}\.fbproj" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "fbconfig project"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\${WORKBENCH},0"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\${WORKBENCH}" "%1"'
    !insertmacro TellExplorer
    Call AddToPath
SectionEnd

Section Uninstall
    StrCpy $Folder $INSTDIR
    Call un.RefuseWhileRunning
    Call un.RemoveFiles
    Call un.RemoveFromPath
    Delete "${SHORTCUT}"
    ReadRegStr $0 HKCU "${CLASSES}\.fbproj" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegValue HKCU "${CLASSES}\.fbproj" ""
        DeleteRegKey /ifempty HKCU "${CLASSES}\.fbproj"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${APPS_KEY}"
    !insertmacro TellExplorer
SectionEnd
