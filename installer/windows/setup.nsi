; Installs for the current user, so it needs no administrator. installer/build defines VERSION, FILES, ICON and OUTPUT.
; /S is silent, /DESKTOP adds the desktop icon, and /D=FOLDER, which must come last, chooses the folder.

Target amd64-unicode
!include MUI2.nsh
!include FileFunc.nsh
!include LogicLib.nsh
!include Sections.nsh

!define REGISTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Campo"

Name "Campo"
OutFile "${OUTPUT}"
BrandingText "Campo ${VERSION}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\Campo"
InstallDirRegKey HKCU "${REGISTRY}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "$INSTDIR\campo.exe"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataStays)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; Windows' own language chooses between them, and any other gets the first.
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "Italian"
LangString DesktopIcon ${LANG_ENGLISH} "Icon on the desktop"
LangString DesktopIcon ${LANG_ITALIAN} "Icona sul desktop"
LangString StillRunning ${LANG_ENGLISH} "Campo is running. Let any download end, close it, and press Retry."
LangString StillRunning ${LANG_ITALIAN} "Campo è in esecuzione. Attendere la fine di ogni scaricamento, chiuderlo e premere Riprova."
LangString DataStays ${LANG_ENGLISH} "Campo will be removed. Your data files and settings stay where they are."
LangString DataStays ${LANG_ITALIAN} "Campo verrà rimosso. I file dati e le impostazioni restano dove sono."

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 "ProductName" "Campo"
VIAddVersionKey /LANG=0 "FileDescription" "Campo setup"
VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "ProductVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "LegalCopyright" ""

; The command fails, and does no harm, if there is no service or the release that is installed has none.
!macro Service COMMAND
    ${If} ${FileExists} "$INSTDIR\campo-cli.exe"
        ExecShellWait "" "$INSTDIR\campo-cli.exe" "service ${COMMAND}" SW_HIDE
    ${EndIf}
!macroend

; A running program cannot be opened for writing. Nothing is touched until both are closed.
; The service that was just stopped gets three seconds to be gone.
!macro AwaitClosed PROGRAM
    StrCpy $1 0
    ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        IntOp $1 $1 + 1
        ${If} $1 < 15
            Sleep 200
        ${ElseIf} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillRunning)" /SD IDCANCEL IDCANCEL`
            !insertmacro Service start
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

Section "Campo"
    SectionIn RO
    !insertmacro Service stop
    !insertmacro AwaitClosed campo.exe
    !insertmacro AwaitClosed campo-cli.exe
    SetOutPath "$INSTDIR"
    File "${FILES}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\Campo.lnk" "$INSTDIR\campo.exe"

    WriteRegStr HKCU "${REGISTRY}" "DisplayName" "Campo"
    WriteRegStr HKCU "${REGISTRY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${REGISTRY}" "DisplayIcon" "$INSTDIR\campo.exe"
    WriteRegStr HKCU "${REGISTRY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${REGISTRY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${REGISTRY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${REGISTRY}" "NoModify" 1
    WriteRegDWORD HKCU "${REGISTRY}" "NoRepair" 1
    !insertmacro Service start
SectionEnd

Section /o "$(DesktopIcon)" Desktop
    CreateShortcut "$DESKTOP\Campo.lnk" "$INSTDIR\campo.exe"
SectionEnd

Function .onInit
    ${GetParameters} $0
    ClearErrors
    ${GetOptions} $0 "/DESKTOP" $1
    ${IfNot} ${Errors}
    ${OrIf} ${FileExists} "$DESKTOP\Campo.lnk"
        !insertmacro SelectSection ${Desktop}
    ${EndIf}
FunctionEnd

; File by file, because the user may keep data in this folder too.
Section "Uninstall"
    !insertmacro Service stop
    !insertmacro AwaitClosed campo.exe
    !insertmacro Service remove
    !insertmacro AwaitClosed campo-cli.exe
    Delete "$INSTDIR\campo.exe"
    Delete "$INSTDIR\campo-cli.exe"
    Delete "$INSTDIR\guide.en.md"
    Delete "$INSTDIR\guide.it.md"
    Delete "$INSTDIR\third-party.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Campo.lnk"
    Delete "$DESKTOP\Campo.lnk"
    DeleteRegKey HKCU "${REGISTRY}"
SectionEnd
