// Plays the other programs on a Windows computer. Each role says "ready" and lasts until it is killed.
//
//   hold FILE           a PDF viewer or Excel: others may only read the file
//   scan FOLDER         a virus scanner: holds each new file for a moment, and says "held"
//   trust CERTIFICATE   an administrator who adds a root certificate
//   browse ADDRESS      a browser: notes the address in browsed.txt, and ends
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

enum { MOMENT_MS = 300, MOST = 4096 };

static void say(const char *word) {
    puts(word);
    fflush(stdout);
}

static HANDLE open_shared(const wchar_t *file, DWORD sharing) {
    return CreateFileW(file, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
}

static DWORD WINAPI close_soon(void *file) {
    Sleep(MOMENT_MS);
    return CloseHandle(file);
}

static BOOL is_new(const wchar_t *path) {
    static wchar_t *seen[MOST];
    static int count;
    for (int index = 0; index < count; index++)
        if (!wcscmp(seen[index], path)) return FALSE;
    if (count == MOST) return FALSE;
    seen[count++] = _wcsdup(path);
    return TRUE;
}

static void scan(const wchar_t *folder) {
    wchar_t path[MOST];
    WIN32_FIND_DATAW entry;
    swprintf(path, MOST, L"%ls\\*", folder);
    HANDLE search = FindFirstFileW(path, &entry);
    if (search == INVALID_HANDLE_VALUE) return;
    do {
        swprintf(path, MOST, L"%ls\\%ls", folder, entry.cFileName);
        if (entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) {
            if (wcscmp(entry.cFileName, L".") && wcscmp(entry.cFileName, L"..")) scan(path);
        } else if (is_new(path)) {
            HANDLE file = open_shared(path, FILE_SHARE_READ | FILE_SHARE_WRITE);
            if (file == INVALID_HANDLE_VALUE) continue;
            CloseHandle(CreateThread(NULL, 0, close_soon, file, 0, NULL));
            say("held");
        }
    } while (FindNextFileW(search, &entry));
    FindClose(search);
}

static BOOL trust(const wchar_t *file) {
    BYTE bytes[MOST];
    DWORD size;
    return ReadFile(open_shared(file, FILE_SHARE_READ), bytes, MOST, &size, NULL) &&
           CertAddEncodedCertificateToSystemStoreW(L"Root", bytes, size);
}

int wmain(int count, wchar_t **words) {
    if (count != 3) return 2;
    const wchar_t *role = words[1], *target = words[2];
    if (!wcscmp(role, L"browse")) return fprintf(fopen("browsed.txt", "w"), "%ls", target) < 0;
    if (!wcscmp(role, L"hold") && open_shared(target, FILE_SHARE_READ) == INVALID_HANDLE_VALUE) return 1;
    if (!wcscmp(role, L"trust") && !trust(target)) return 1;
    say("ready");
    while (!wcscmp(role, L"scan")) {
        scan(target);
        Sleep(1);
    }
    Sleep(INFINITE);
    return 0;
}
