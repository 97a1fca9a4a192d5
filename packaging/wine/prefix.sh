# shellcheck shell=bash

# start_wine FOLDER EXE: a new Wine in FOLDER that downloads nothing, and FOLDER/preisblatt, which runs EXE in it.
start_wine() {
  export WINEPREFIX=$1/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
  export WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe,winemenubuilder.exe='
  unset DISPLAY WAYLAND_DISPLAY
  mkdir -p "$WINEPREFIX"
  # Started here, Wine's own processes inherit no pipe that a test waits on.
  {
    wineserver --persistent
    wineboot --init
    wine winecfg -v win10
  } </dev/null >"$1/wine.log" 2>&1

  local system=$WINEPREFIX/drive_c/windows/system32
  x86_64-w64-mingw32-gcc -shared -o "$system/bcryptprimitives.dll" packaging/wine/bcryptprimitives.c
  x86_64-w64-mingw32-gcc -Wall -Werror -municode -o "$system/neighbour.exe" packaging/wine/neighbour.c -lcrypt32
  # Debian's Wine has no preloader, so a heap at a random address now and then lies where Windows' own data must.
  printf '#!/bin/bash\nexec setarch --addr-no-randomize wine %q "$@"\n' "$2" >"$1/preisblatt"
  chmod +x "$1/preisblatt"
}
