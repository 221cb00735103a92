/* The MPS2 board with the AN385 image, a Cortex-M3. QEMU loads every section where it runs. */
MEMORY {
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw)  : ORIGIN = 0x21000000, LENGTH = 16M
}
ENTRY(_start)
SECTIONS {
    /* The vector table: the stack, then the handlers of a reset, an NMI and a hard fault. */
    .vectors : { LONG(__stack) LONG(_start | 1) LONG(abort | 1) LONG(abort | 1) } > CODE
    .text : { *(.text*) KEEP(*(.init)) KEEP(*(.fini)) *(.rodata*) } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .data : { *(.data*) } > RAM
    .bss : { __bss_start__ = .; *(.bss*) *(COMMON) . = ALIGN(8); __bss_end__ = .; } > RAM
    __end__ = .;
    end = .;
    __stack = ORIGIN(RAM) + LENGTH(RAM);
}
EXTERN(abort)
