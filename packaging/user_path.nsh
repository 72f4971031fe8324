; Adds $Folder to the user's PATH, and takes it off again.
;
; NSIS cuts its strings at 1,024 characters, so the PATH never enters one. It stays in a buffer, with its
; %variables% unexpanded, and goes back with the type that it had. The buffer holds ";PATH;".

!include WinMessages.nsh

!define PATH_BYTES 65534  ; the most that Windows takes for a variable
!define /math BUFFER_BYTES ${PATH_BYTES} + 8192
!define TYPE_TEXT 1       ; REG_SZ
!define TYPE_EXPANDED 2   ; REG_EXPAND_SZ

Var Folder
Var PathKey
Var PathType
Var PathBuffer  ; 0 if the PATH could not be read whole
Var PathEntry   ; where ";$Folder;" is in the buffer, or 0

!macro UserPathFunctions un
    Function ${un}ReadPath
        StrCpy $PathBuffer 0
        StrCpy $PathEntry 0
        ; HKEY_CURRENT_USER, KEY_QUERY_VALUE | KEY_SET_VALUE
        System::Call 'advapi32::RegCreateKeyExW(p -2147483647, w "Environment", i 0, p 0, i 0, i 3, p 0, *p .r0, p 0) i .r1'
        ${IfThen} $1 != 0 ${|} Return ${|}
        StrCpy $PathKey $0
        System::Alloc ${BUFFER_BYTES}  ; filled with zeros
        Pop $0
        System::Call 'kernel32::lstrcpyW(p r0, w ";")'
        IntPtrOp $1 $0 + 2
        System::Call 'advapi32::RegQueryValueExW(p $PathKey, w "Path", p 0, *i .r2, p r1, *i ${PATH_BYTES}) i .r3'
        ${If} $3 == 2  ; ERROR_FILE_NOT_FOUND
            StrCpy $2 ${TYPE_EXPANDED}
        ${ElseIf} $3 != 0
            Return
        ${ElseIf} $2 != ${TYPE_TEXT}
        ${AndIf} $2 != ${TYPE_EXPANDED}
            Return
        ${EndIf}
        StrCpy $PathType $2
        StrCpy $PathBuffer $0
        System::Call 'kernel32::lstrcatW(p r0, w ";")'
        StrCpy $1 ";$Folder;"
        System::Call 'shlwapi::StrStrIW(p r0, w r1) p .r2'
        StrCpy $PathEntry $2
    FunctionEnd

    ; Leaves Windows' error code in $0.
    Function ${un}WritePath
        System::Call 'kernel32::lstrlenW(p $PathBuffer) i .r1'
        IntOp $1 $1 - 1
        IntOp $1 $1 * 2  ; the offset of the last semicolon, and so the size of the text with its zero
        ${If} $1 <= 2
            System::Call 'advapi32::RegDeleteValueW(p $PathKey, w "Path") i .r0'
        ${ElseIf} $1 > ${PATH_BYTES}
            StrCpy $0 234  ; ERROR_MORE_DATA
        ${Else}
            IntPtrOp $2 $PathBuffer + $1
            System::Call '*$2(&i2 0)'
            IntPtrOp $2 $PathBuffer + 2
            System::Call 'advapi32::RegSetValueExW(p $PathKey, w "Path", i 0, i $PathType, p r2, i r1) i .r0'
        ${EndIf}
        SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
    FunctionEnd

    Function ${un}RemoveFromPath
        Call ${un}ReadPath
        ${IfThen} $PathEntry P= 0 ${|} Return ${|}
        StrLen $0 ";$Folder"
        IntOp $0 $0 * 2
        IntPtrOp $0 $PathEntry + $0
        System::Call 'kernel32::lstrlenW(p r0) i .r1'
        IntOp $1 $1 + 1
        IntOp $1 $1 * 2
        System::Call 'kernel32::RtlMoveMemory(p $PathEntry, p r0, p r1)'
        Call ${un}WritePath
    FunctionEnd

    !if "${un}" == ""
    Function AddToPath
        Call ReadPath
        ${IfThen} $PathEntry P<> 0 ${|} Return ${|}
        StrCpy $0 "not written"
        System::Call 'shlwapi::StrChrW(w d, i 59) p .r1'  ; a semicolon would make two entries of $INSTDIR
        ${If} $PathBuffer P<> 0
        ${AndIf} $1 P= 0
            System::Call 'kernel32::lstrlenW(p $PathBuffer) i .r1'
            IntOp $1 $1 - 2
            IntOp $2 $1 * 2
            IntPtrOp $2 $PathBuffer + $2
            System::Call '*$2(&i2 .r3)'  ; the PATH's last character
            ${If} $3 <> 59
                StrCpy $3 "$Folder;"
                System::Call 'kernel32::lstrcatW(p $PathBuffer, w r3)'
            ${Else}  ; it ends in a semicolon, as Windows leaves it, or is empty. Keep it so
                StrCpy $3 ";$Folder;"
                ${IfThen} $1 > 0 ${|} StrCpy $3 "$3;" ${|}
                System::Call 'kernel32::lstrcpyW(p r2, w r3)'
            ${EndIf}
            Call WritePath
        ${EndIf}
        ${If} $0 != 0
            MessageBox MB_OK|MB_ICONEXCLAMATION "Your PATH cannot take the folder $Folder, and is left as it was.$\n$\n\
                fbconfig works from the Start menu. In a terminal, give the command with its folder." /SD IDOK
        ${EndIf}
    FunctionEnd
    !endif
!macroend
