/* Parameters of the group Process that several blocks have. */

__mode_blk LIKE RECORD __mode_record {
    LABEL "Mode";
    HELP "The mode that is asked for, the one the block is in, those allowed, and the usual one.";
    GROUP PROCESS;
    DEFAULT_VALUE (0x08, 0x08, 0x88, 0x08);
}

__mode_blk_ai LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x98, 0x08);
}

__pv LIKE RECORD __value_float_record {
    LABEL "Process value";
    HELP "The value that the block works with, after scaling and filtering.";
    HANDLING READ;
    GROUP PROCESS;
}

__out LIKE RECORD __value_float_record {
    LABEL "Output";
    HELP "The block's result. It can be written in Man.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__mode_blk_ao LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x9E, 0x0C);
}

__sp LIKE RECORD __value_float_record {
    LABEL "Setpoint";
    HELP "The value that the block aims for. In Cas it follows CAS_IN.";
    GROUP PROCESS;
}

__cas_in LIKE RECORD __value_float_record {
    LABEL "Cascade input";
    HELP "The setpoint from the block upstream, used in Cas.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__bkcal_out LIKE RECORD __value_float_record {
    LABEL "Back calculation output";
    HELP "Goes to BKCAL_IN of the block upstream, for bumpless transfer and against wind-up.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

__rcas_in LIKE RECORD __value_float_record {
    LABEL "Remote cascade input";
    HELP "The setpoint that a host writes, used in RCas.";
    GROUP PROCESS;
}

__rcas_out LIKE RECORD __value_float_record {
    LABEL "Remote cascade output";
    HELP "The working setpoint and its status, for the host that writes the remote cascade input.";
    HANDLING READ;
    GROUP PROCESS;
}

__pv_d LIKE RECORD __value_discrete_record {
    LABEL "Process value";
    HELP "The discrete value that the block works with.";
    HANDLING READ;
    GROUP PROCESS;
}

__out_d LIKE RECORD __value_discrete_record {
    LABEL "Output";
    HELP "The block's discrete result. It can be written in Man.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__sp_d LIKE RECORD __value_discrete_record {
    LABEL "Setpoint";
    HELP "The state that the block aims for. In Cas it follows CAS_IN_D.";
    GROUP PROCESS;
}

__cas_in_d LIKE RECORD __value_discrete_record {
    LABEL "Cascade input";
    HELP "The discrete setpoint from the block upstream, used in Cas.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__bkcal_out_d LIKE RECORD __value_discrete_record {
    LABEL "Back calculation output";
    HELP "Goes to BKCAL_IN_D of the block upstream, for bumpless transfer.";
    CLASS OUTPUT & DYNAMIC;
    HANDLING READ;
    GROUP PROCESS;
}

__rcas_in_d LIKE RECORD __value_discrete_record {
    LABEL "Remote cascade input";
    HELP "The discrete setpoint that a host writes, used in RCas.";
    GROUP PROCESS;
}

__rcas_out_d LIKE RECORD __value_discrete_record {
    LABEL "Remote cascade output";
    HELP "The working setpoint and its status, for the host that writes RCAS_IN_D.";
    HANDLING READ;
    GROUP PROCESS;
}

__mode_blk_pid LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x9F, 0x08);
}

__in LIKE RECORD __value_float_record {
    LABEL "Input";
    HELP "The block's main input.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__bkcal_in LIKE RECORD __value_float_record {
    LABEL "Back calculation input";
    HELP "Comes from BKCAL_OUT of the block downstream. Without it the block cannot leave IMan.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__rout_in LIKE RECORD __value_float_record {
    LABEL "Remote output input";
    HELP "The output that a host writes, used in ROut.";
    GROUP PROCESS;
}

__rout_out LIKE RECORD __value_float_record {
    LABEL "Remote output readback";
    HELP "The output and its status, for the host that writes ROUT_IN.";
    HANDLING READ;
    GROUP PROCESS;
}

__trk_in_d LIKE RECORD __value_discrete_record {
    LABEL "Tracking switch";
    HELP "While it is on and tracking is enabled, the block is in LO and its output is forced.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __off_on_value; }
}

__trk_val LIKE RECORD __value_float_record {
    LABEL "Tracking value";
    HELP "The value that the output follows while tracking.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__ff_val LIKE RECORD __value_float_record {
    LABEL "Feed-forward value";
    HELP "Scaled, multiplied by FF_GAIN and added to the output.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__mode_blk_bg LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x9E, 0x08);
}

__in_1 LIKE RECORD __value_float_record {
    LABEL "Input 1";
    HELP "The block's analog input number 1.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__out_1 LIKE RECORD __value_float_record {
    LABEL "Output 1";
    HELP "The block's analog output number 1.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__out_2 LIKE RECORD __value_float_record {
    LABEL "Output 2";
    HELP "The block's analog output number 2.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    WRITE_MODE MAN;
}

__in_2 LIKE RECORD __value_float_record {
    LABEL "Input 2";
    HELP "The block's analog input number 2.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__follow LIKE RECORD __value_discrete_record {
    LABEL "Follow switch";
    HELP "While it is on, the output equals the input.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

VARIABLE __total_sp {
    LABEL "Total setpoint";
    HELP "The total at which a batch is complete.";
    CLASS CONTAINED;
    HANDLING READ & WRITE;
    GROUP PROCESS;
    TYPE FLOAT { DEFAULT_VALUE 0; }
}

__out_trip LIKE RECORD __value_discrete_record {
    LABEL "Trip output";
    HELP "On when the total has reached its setpoint.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __off_on_value; }
}

__out_ptrip LIKE RECORD __value_discrete_record {
    LABEL "Pre-trip output";
    HELP "On when the total is within PRE_TRIP of its setpoint.";
    CLASS OUTPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __off_on_value; }
}

__reset_in LIKE RECORD __value_discrete_record {
    LABEL "Reset input";
    HELP "Starts the block's count or sequence anew.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
    MEMBERS { REDEFINE VALUE, __reset_in_value; }
}

__pre_out LIKE RECORD __value_float_record {
    LABEL "Calculated output";
    HELP "What the output would be in Auto.";
    HANDLING READ;
    GROUP PROCESS;
}

__in_3 LIKE RECORD __value_float_record {
    LABEL "Input 3";
    HELP "The block's analog input number 3.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_4 LIKE RECORD __value_float_record {
    LABEL "Input 4";
    HELP "The block's analog input number 4.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d1 LIKE RECORD __value_discrete_record {
    LABEL "Input 1";
    HELP "The block's discrete input number 1.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d2 LIKE RECORD __value_discrete_record {
    LABEL "Input 2";
    HELP "The block's discrete input number 2.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d3 LIKE RECORD __value_discrete_record {
    LABEL "Input 3";
    HELP "The block's discrete input number 3.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__in_d4 LIKE RECORD __value_discrete_record {
    LABEL "Input 4";
    HELP "The block's discrete input number 4.";
    CLASS INPUT & DYNAMIC;
    GROUP PROCESS;
}

__mode_blk_mao LIKE RECORD __mode_blk {
    REDEFINE DEFAULT_VALUE (0x80, 0x80, 0x88, 0x08);
}
