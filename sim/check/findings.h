/* What can be wrong with a run, apart from its timing. */
#pragma once

enum severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE };

enum finding {
    FINDING_UNKNOWN_ID,
    FINDING_CONTENTION,
    FINDING_FLOATING_READ,
    FINDING_UNKNOWN_LEVEL,
    FINDING_WRONG_ANSWER,
    FINDING_READBACK_MISMATCH,
    FINDING_UNKNOWN_COMMAND,
    FINDING_SHORT_COMMAND,
    FINDING_SHORT_FRAME,
    FINDING_TEST_MODE,
    FINDING_ADDRESS_RANGE,
    FINDING_ADDRESS_WIDTH,
    FINDING_PADDING_NIBBLE,
    FINDING_SLOW_CLOCK,
    FINDING_DISPLAY_OFF,
    FINDING_COM_DISABLED,
    FINDING_WDT_EXPIRED,
    FINDING_PANEL_MISMATCH,
    FINDING_TRUNCATED_FILE,
    FINDING_ASSUMED_TIME_UNIT,
    FINDING_MISSING_RD,
    FINDING_PARTIAL_NIBBLE,
    FINDING_PARTIAL_COMMAND,
    FINDING_UNWRITTEN_RAM,
    FINDING_PARTIAL_FRAME,
    FINDING_UNSAMPLED_X,
    FINDING_COUNT
};

struct finding_kind {
    const char *id;
    enum severity severity;
};

extern const struct finding_kind finding_kinds[FINDING_COUNT];

const char *severity_name(enum severity severity);

/* FINDING_COUNT if there is none. */
enum finding finding_find(const char *id);
