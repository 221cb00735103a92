# shellcheck shell=bash
# Builds for the Cortex-M3 of QEMU's MPS2 board, and runs there. Set $device to the library's directory first.
: "${device:?}"

# need PROGRAM PACKAGE
need() { command -v "$1" >/dev/null || { echo "$0: $1 is missing (Debian: $2)" >&2 && exit 4; }; }

need arm-none-eabi-gcc 'gcc-arm-none-eabi and libnewlib-arm-none-eabi'
need qemu-system-arm qemu-system-arm
[ -f "$(arm-none-eabi-gcc -print-file-name=rdimon.specs)" ] || need newlib libnewlib-arm-none-eabi

arm_cc() { arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -Os -std=c99 -I"$device/include" "$@"; }

# arm_link PROGRAM FILE...: its standard output and its files are the host's, through semihosting.
arm_link() { arm_cc --specs=rdimon.specs -T "$device/example/board.ld" -o "$@"; }

# arm_run PROGRAM [ARGUMENT...]: one instruction takes one nanosecond of the board's time. QEMU's warning that the board's
# Ethernet port leads nowhere is left out.
arm_run() {
  qemu-system-arm -machine mps2-an385 -nic none -display none -monitor none -serial none -icount shift=0 \
    -semihosting-config "enable=on,target=native$(printf ',arg=%s' "$@")" -kernel "$1" \
    2> >(grep -v 'has no peer' >&2) </dev/null
}
