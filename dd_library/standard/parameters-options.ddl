/* Parameters of the group Options that several blocks have. */

VARIABLE __io_opts {
    LABEL "Input and output options";
    HELP "How the block treats its channel, its setpoint and faults.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Invert" },
        { 0x0002, "SP tracks PV in Man" },
        { 0x0008, "SP tracks PV in LO" },
        { 0x0010, "SP tracks retained target" },
        { 0x0020, "Increase to close" },
        { 0x0040, "Fault state to value" },
        { 0x0080, "Fault state value on restart" },
        { 0x0100, "Target Man on fault state" },
        { 0x0200, "PV for BKCAL_OUT" },
        { 0x0400, "Low cutoff" },
        { 0x0800, "Latch fault state" },
        { 0x1000, "Units conversion" }
    }
}

VARIABLE __status_opts {
    LABEL "Status options";
    HELP "How the block reacts to status, and what status it passes on.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "IFS if IN bad" },
        { 0x0002, "IFS if CAS_IN bad" },
        { 0x0004, "Use uncertain as good" },
        { 0x0008, "Propagate fault forward" },
        { 0x0010, "Propagate fault backward" },
        { 0x0020, "Target Man if IN bad" },
        { 0x0040, "Uncertain if limited" },
        { 0x0080, "Bad if limited" },
        { 0x0100, "Uncertain in Man" },
        { 0x0200, "Next permitted mode if CAS_IN bad" },
        { 0x0400, "Target Man if TRK_IN_D bad" },
        { 0x0800, "IFS if TRK_IN_D bad" }
    }
}

VARIABLE __fstate_time {
    LABEL "Fault state delay";
    HELP "How long a fault at the input may last before the block takes its fault state action.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __shed_opt {
    LABEL "Shed option";
    HELP "The mode to fall back to when the host stops writing in RCas or ROut. Until it is set, the block"
         " stays out of service.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Not set" },
        { 1, "Normal shed, normal return" },
        { 2, "Normal shed, no return" },
        { 3, "Shed to Auto, normal return" },
        { 4, "Shed to Auto, no return" },
        { 5, "Shed to Man, normal return" },
        { 6, "Shed to Man, no return" },
        { 7, "Shed to retained target, normal return" },
        { 8, "Shed to retained target, no return" }
    }
}

VARIABLE __control_opts {
    LABEL "Control options";
    HELP "The direction of action, tracking, bypass, and where limits apply.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Bypass enable" },
        { 0x0002, "SP tracks PV in Man" },
        { 0x0004, "SP tracks PV in ROut" },
        { 0x0008, "SP tracks PV in LO/IMan" },
        { 0x0010, "SP tracks retained target" },
        { 0x0020, "Direct acting" },
        { 0x0040, "Track if TRK_IN_D bad" },
        { 0x0080, "Track enable" },
        { 0x0100, "Track in Man" },
        { 0x0200, "PV for BKCAL_OUT" },
        { 0x0400, "Adjustable BIAS" },
        { 0x0800, "BKCAL_OUT with IN_1" },
        { 0x1000, "SP limits in Cas/RCas" },
        { 0x2000, "No OUT limits in Man" }
    }
}

VARIABLE __bypass {
    LABEL "Bypass";
    HELP "On passes the setpoint straight to the output, if the control options allow it. Until it is set,"
         " the block stays out of service.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE MAN;
    TYPE ENUMERATED (1) {
        DEFAULT_VALUE 0;
        { 0, "Not set" },
        { 1, "Off" },
        { 2, "On" }
    }
}

VARIABLE __outage_lim {
    LABEL "Longest outage";
    HELP "After a power loss that is shorter than this, the block goes on from where it was.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    CONSTANT_UNIT "s";
    TYPE FLOAT { MIN_VALUE 0; DEFAULT_VALUE 0; }
}

VARIABLE __mo_opts {
    LABEL "Output options";
    HELP "For each point, whether it takes its fault state value on a fault and on a restart.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP OPTIONS;
    WRITE_MODE OOS;
    TYPE BIT_ENUMERATED (2) {
        DEFAULT_VALUE 0;
        { 0x0001, "Fault state to value 1" },
        { 0x0002, "Fault state to value 2" },
        { 0x0004, "Fault state to value 3" },
        { 0x0008, "Fault state to value 4" },
        { 0x0010, "Fault state to value 5" },
        { 0x0020, "Fault state to value 6" },
        { 0x0040, "Fault state to value 7" },
        { 0x0080, "Fault state to value 8" },
        { 0x0100, "Restart with fault value 1" },
        { 0x0200, "Restart with fault value 2" },
        { 0x0400, "Restart with fault value 3" },
        { 0x0800, "Restart with fault value 4" },
        { 0x1000, "Restart with fault value 5" },
        { 0x2000, "Restart with fault value 6" },
        { 0x4000, "Restart with fault value 7" },
        { 0x8000, "Restart with fault value 8" }
    }
}
