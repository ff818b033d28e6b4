// The Windows half of scripts/check-fxc. Each argument is a file named SWITCHES.ENTRY.PROFILE.hlsl.
// Prints "MILLISECONDS FILE" for each one that compiles, and the errors of the others to standard error.

#include <d3dcompiler.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

typedef HRESULT(WINAPI *CompileFromFile)(const WCHAR *, const D3D_SHADER_MACRO *, ID3DInclude *, const char *entry,
                                         const char *profile, UINT flags, UINT, ID3DBlob **code, ID3DBlob **errors);

static bool check(CompileFromFile compile, const char *path) {
    const char *slash = strrchr(path, '/');
    char entry[128], profile[16];
    WCHAR wide_path[MAX_PATH];
    if (sscanf(slash ? slash + 1 : path, "%*[^.].%127[^.].%15[^.]", entry, profile) != 2 ||
        !MultiByteToWideChar(CP_ACP, 0, path, -1, wide_path, MAX_PATH)) {
        fprintf(stderr, "%s is not named SWITCHES.ENTRY.PROFILE.hlsl\n", path);
        return false;
    }

    // Strictness is the one flag that wgpu passes outside debugging.
    ID3DBlob *bytecode = NULL, *messages = NULL;
    const clock_t started = clock();
    const HRESULT result =
        compile(wide_path, NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &bytecode, &messages);
    if (result < 0) {
        const char *text = messages ? messages->lpVtbl->GetBufferPointer(messages) : "";
        fprintf(stderr, "FXC rejects %s (0x%08lx)\n%s\n", path, (unsigned long)result, text);
        return false;
    }
    printf("%6ld %s\n", (long)(clock() - started) * 1000 / CLOCKS_PER_SEC, path);
    return true;
}

int main(int count, char **arguments) {
    const HMODULE library = LoadLibraryW(L"microsoft-fxc.dll");
    const CompileFromFile compile = library ? (CompileFromFile)GetProcAddress(library, "D3DCompileFromFile") : NULL;
    if (!compile) {
        fprintf(stderr, "microsoft-fxc.dll could not be loaded (error %lu)\n", GetLastError());
        return 2;
    }
    bool all_compiled = true;
    for (int index = 1; index < count; index++) {
        all_compiled &= check(compile, arguments[index]);
    }
    return all_compiled ? 0 : 1;
}
