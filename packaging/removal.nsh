; Removes the installation in $Folder, for an upgrade and for the uninstaller.

!define RUNNING 3

!macro RemovalFunctions un
    ; Windows lets nobody write to a program that runs. Nothing is ended here: a download may have blocks stopped.
    Function ${un}RefuseWhileRunning
        again:
        StrCpy $0 "${COMMAND}"
        next:
        ; GENERIC_WRITE, every kind of sharing, OPEN_EXISTING
        System::Call 'kernel32::CreateFileW(w "$Folder\$0", i 0x40000000, i 7, p 0, i 3, i 0, p 0) p .r1 ?e'
        Pop $2
        ${If} $1 P<> -1
            System::Call 'kernel32::CloseHandle(p r1)'
        ${ElseIf} $2 = 32  ; ERROR_SHARING_VIOLATION
            MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "fbconfig is running, and may be writing to a device.$\n$\n\
                Let it finish, close its windows and commands, and click Retry." /SD IDCANCEL IDRETRY again
            SetErrorLevel ${RUNNING}
            Quit
        ${EndIf}
        ${If} $0 == "${COMMAND}"
            StrCpy $0 "${WORKBENCH}"
            Goto next
        ${EndIf}
    FunctionEnd

    ; Removes what the installation's own list names, and nothing else. A line that ends in \ is a folder.
    Function ${un}RemoveFiles
        ClearErrors
        FileOpen $0 "$Folder\${INSTALLED}" r
        ${If} ${Errors}
            Return
        ${EndIf}
        ${Do}
            ClearErrors
            FileReadUTF16LE $0 $1
            ${IfThen} ${Errors} ${|} ${Break} ${|}
            StrCpy $1 $1 -2  ; the line's end
            StrCpy $2 $1 "" -1
            ${If} $2 == "\"
                RMDir "$Folder\$1"
                ${Continue}
            ${EndIf}
            again:
            Delete "$Folder\$1"
            ${If} ${FileExists} "$Folder\$1"
                MessageBox MB_RETRYCANCEL|MB_ICONSTOP "$Folder\$1 cannot be removed.$\n$\n\
                    Close the program that holds it, and click Retry." /SD IDCANCEL IDRETRY again
                SetErrorLevel 2
                Abort "Run this program again to finish."
            ${EndIf}
        ${Loop}
        FileClose $0
        Delete "$Folder\${INSTALLED}"
        Delete "$Folder\${UNINSTALLER}"
        RMDir $Folder
    FunctionEnd
!macroend
