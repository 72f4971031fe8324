/* Yokogawa EJA with software download (option /EE), written from appendix 6 of the manual IM
   01C22T02-01E. It is not the vendor's registered description. */

MANUFACTURER 0x594543, DEVICE_TYPE 0x0008, DEVICE_REVISION 1, DD_REVISION 1

IMPORT MANUFACTURER 0x594543, DEVICE_TYPE 0x0003, DEVICE_REVISION 2, DD_REVISION 2 {
    EVERYTHING;
    REDEFINITIONS {
        BLOCK __resource_block_2 {
            PARAMETERS {
                ADD SOFTDWN_PROTECT, softdwn_protect;
                ADD SOFTDWN_FORMAT, softdwn_format;
                ADD SOFTDWN_COUNT, softdwn_count;
                ADD SOFTDWN_ACT_AREA, softdwn_act_area;
                ADD SOFTDWN_MOD_REV, softdwn_mod_rev;
                ADD SOFTDWN_ERROR, softdwn_error;
            }
        }

        VARIABLE_LIST __rb_view_3 {
            MEMBERS {
                ADD SOFTDWN_ACT_AREA, PARAM.SOFTDWN_ACT_AREA; ADD SOFTDWN_MOD_REV, PARAM.SOFTDWN_MOD_REV;
                ADD SOFTDWN_ERROR, PARAM.SOFTDWN_ERROR;
            }
        }

        VARIABLE_LIST __rb_view_4 {
            MEMBERS {
                ADD SOFTDWN_PROTECT, PARAM.SOFTDWN_PROTECT; ADD SOFTDWN_FORMAT, PARAM.SOFTDWN_FORMAT;
                ADD SOFTDWN_COUNT, PARAM.SOFTDWN_COUNT;
            }
        }

        BLOCK pressure_block {
            PARAMETERS { ADD TEST_18, unused_test; }
        }

        VARIABLE_LIST pressure_view_3 {
            MEMBERS {
                ADD TEST_18, PARAM.TEST_18;
            }
        }
    }
}

VARIABLE softdwn_protect {
    LABEL "Download protection";
    HELP "Whether the device takes new software.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Unprotected" },
        { 2, "Protected" }
    }
}

VARIABLE softdwn_format {
    LABEL "Download method";
    HELP "How software is downloaded.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 1;
        { 1, "Standard" }
    }
}

VARIABLE softdwn_count {
    LABEL "Flash erase count";
    HELP "How often the flash memory has been erased.";
    CLASS CONTAINED;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE UNSIGNED_INTEGER (2) { DEFAULT_VALUE 0; }
}

VARIABLE softdwn_act_area {
    LABEL "Active flash memory";
    HELP "Which of the two flash memories, 0 or 1, is running.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE UNSIGNED_INTEGER (1) { DEFAULT_VALUE 0; }
}

ARRAY softdwn_mod_rev {
    LABEL "Module revisions";
    HELP "The revisions of the software modules.";
    GROUP DIAGNOSTICS;
    ASSUMED "its division into 8 numbers";
    TYPE softdwn_mod_rev_element;
    NUMBER_OF_ELEMENTS 8;
    DEFAULT_VALUE (1, 0, 0, 0, 0, 0, 0, 0);
}

VARIABLE softdwn_mod_rev_element {
    LABEL "Module revisions";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    TYPE UNSIGNED_INTEGER (2);
}

VARIABLE softdwn_error {
    LABEL "Download error";
    HELP "Why the last software download failed.";
    CLASS CONTAINED & DYNAMIC;
    HANDLING READ;
    GROUP DIAGNOSTICS;
    TYPE ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0, "No error" },
        { 32768, "Header version not supported" },
        { 32769, "Wrong header size" },
        { 32770, "Wrong manufacturer" },
        { 32771, "Wrong device family" },
        { 32772, "Wrong device revision" },
        { 32773, "Wrong version of the maker's specification" },
        { 32774, "Wrong number of modules" },
        { 32775, "Wrong length of module 1" },
        { 32776, "Wrong length of module 2" },
        { 32777, "Device error in module 1" },
        { 32778, "Wrong checksum in module 1" },
        { 32779, "Wrong checksum of the file" },
        { 32781, "Write to a protected area of the flash memory" },
        { 32782, "Flash memory did not verify after writing" },
        { 32783, "Flash memory reported an error while erasing" },
        { 32784, "Flash memory timed out while erasing" },
        { 32785, "Flash memory reported an error while writing" },
        { 32786, "Flash memory timed out while writing" },
        { 32787, "Undefined number in the flash driver (32787)" },
        { 32788, "Wrong end code in the file" },
        { 32789, "Wrong file type (UPDATE or ORIGINAL)" },
        { 32790, "Undefined number in the flash driver (32790)" },
        { 32791, "A download was already under way at the start" },
        { 32792, "Wrong first segment in module 1" },
        { 32793, "Faulty binary file (32793)" },
        { 32794, "Faulty binary file (32794)" },
        { 32795, "Device error in module 2" },
        { 32796, "EEPROM not in its backup state after activation" },
        { 32797, "Wrong checksum in module 2" },
        { 32798, "Transfer started while the device was not ready" },
        { 32799, "Transfer ended before the file was complete" },
        { 32800, "Segment received outside a transfer" },
        { 32801, "Firmware error" }
    }
}
