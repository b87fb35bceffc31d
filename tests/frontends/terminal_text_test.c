/* terminal_text_test.c: the bytes that come from a terminal, and the characters that go to it. */
#include "picker/typed_paths.h"
#include "terminal/characters.h"
#include "terminal/escapes.h"
#include "unit/test.h"

#include <string.h>

/* Also checks that no part of it is taken for something else while the rest is on its way. */
static terminal_event_t event_of(const char *bytes, bool has_releases) {
    terminal_event_t event;
    for (size_t size = 0; size < strlen(bytes); size++) {
        assert_int_equal(read_event(bytes, size, false, has_releases, &event), 0);
    }
    assert_int_equal(read_event(bytes, strlen(bytes), true, has_releases, &event), strlen(bytes));
    return event;
}

static void function_keys_of_each_terminal(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        int number;
        bool shift;
    } cases[] = {
        {"\033OP", 1, false},   {"\033[1;2R", 3, true},  {"\033O2S", 4, true},
        {"\033[11~", 1, false}, {"\033[15~", 5, false},  {"\033[20;2~", 9, true},
        {"\033[[E", 5, false},  {"\033[24~", 12, false}, {"\033[25~", 1, true},
        {"\033[23$", 11, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        terminal_event_t event = event_of(cases[i].bytes, false);
        assert_int_equal(event.kind, EVENT_FUNCTION_KEY);
        assert_int_equal(event.function_key, cases[i].number);
        assert_int_equal(event.key.shift, cases[i].shift);
    }
}

static void keys_with_and_without_releases(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        player_key_t key;
    } cases[] = {
        {"a", {PLAYER_TAP, 'a', 0, false, false, false}},
        {"£", {PLAYER_TAP, 0xA3, 0, false, false, false}},
        {"\003", {PLAYER_TAP, 'c', 0, false, true, false}},
        {"\177", {PLAYER_TAP, PLAYER_KEY_BACKSPACE, PLAYER_KEY_BACKSPACE, false, false, false}},
        {"\033", {PLAYER_TAP, PLAYER_KEY_ESCAPE, PLAYER_KEY_ESCAPE, false, false, false}},
        {"\033OA", {PLAYER_TAP, PLAYER_KEY_UP, PLAYER_KEY_UP, false, false, false}},
        {"\033[1;2D", {PLAYER_TAP, PLAYER_KEY_LEFT, PLAYER_KEY_LEFT, true, false, false}},
        {"\033[97;;97u", {PLAYER_PRESS, 'a', 'a', false, false, false}},
        {"\033[97;65;65u", {PLAYER_PRESS, 'A', 'a', false, false, false}}, /* Caps Lock */
        {"\033[50:34;2;34u", {PLAYER_PRESS, '"', '2', true, false, false}},
        {"\033[97::113;1:2;97u", {PLAYER_REPEAT, 'a', 'q', false, false, false}},
        {"\033[97;1:3u", {PLAYER_RELEASE, 'a', 'a', false, false, false}},
        {"\033[99;5u", {PLAYER_PRESS, 'c', 'c', false, true, false}},
        {"\033[1089::99;5u", {PLAYER_PRESS, U'с', 'c', false, true, false}}, /* Russian */
        {"\033[1;1:3C", {PLAYER_RELEASE, PLAYER_KEY_RIGHT, PLAYER_KEY_RIGHT, false, false, false}},
        {"\033[57441;2u", {PLAYER_PRESS, PLAYER_KEY_SHIFT, PLAYER_KEY_SHIFT, true, false, false}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const player_key_t *wanted = &cases[i].key;
        terminal_event_t event = event_of(cases[i].bytes, wanted->motion != PLAYER_TAP);
        assert_int_equal(event.kind, EVENT_KEY);
        assert_int_equal(event.key.motion, wanted->motion);
        assert_int_equal(event.key.character, wanted->character);
        assert_int_equal(event.key.position, wanted->position);
        assert_int_equal(event.key.shift, wanted->shift);
        assert_int_equal(event.key.control, wanted->control);
    }
}

static void reports_type_nothing(void **state) {
    (void)state;
    assert_int_equal(event_of("\033[?0u", false).kind, EVENT_RELEASES_OFFERED);
    assert_int_equal(event_of("\033[200~", false).kind, EVENT_PASTE_BEGINS);
    assert_int_equal(event_of("\033[O", false).kind, EVENT_FOCUS_LOST);
    assert_int_equal(event_of("\033[I", false).kind, EVENT_NONE);
    assert_int_equal(event_of("\033[?62;4c", false).kind, EVENT_NONE);
    assert_int_equal(event_of("\033[57358u", true).kind, EVENT_NONE);
}

static void any_bytes_are_got_through(void **state) {
    (void)state;
    static const char likely[] = "\033\033\033[[[O;;::?0123456789u~$A\xC2\xF0\x9F";
    uint64_t seed = 2;
    for (int round = 0; round < 20000; round++) {
        char bytes[12];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = likely[next_random(&seed) % sizeof likely];
        }
        size_t size = 1 + next_random(&seed) % sizeof bytes;
        terminal_event_t event;
        assert_in_range(read_event(bytes + sizeof bytes - size, size, true, round % 2, &event), 1,
                        size);
    }
}

static void no_code_is_a_control_character(void **state) {
    (void)state;
    for (int code = 0; code < 256; code++) {
        assert_in_range(character_for(code, CHARACTERS_ASCII), ' ', '~');
        assert_in_range(character_for(code, CHARACTERS_PLAIN), ' ', 0xFFFF);
        assert_not_in_range(character_for(code, CHARACTERS_PLAIN), 0x7F, 0x9F);
        assert_true(character_for(code, CHARACTERS_UNICODE) >= ' ');
        assert_not_in_range(character_for(code, CHARACTERS_UNICODE), 0x7F, 0x9F);
    }
    assert_int_equal(character_for(0xC9, CHARACTERS_PLAIN), 0x2809); /* the top two dots */
    assert_int_equal(character_for(0xBF, CHARACTERS_ASCII), 'C');
}

static void dragged_names_lose_their_quotes(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"'/games/The Invaders.cas' ", "/games/The Invaders.cas"},
        {"/games/The\\ Invaders.cas", "/games/The Invaders.cas"},
        {"file:///games/The%20Invaders.cas\r\n", "/games/The Invaders.cas"},
        {"'/games/it'\\''s.cas'", "/games/it's.cas"},
        {"it's.cas", "it's.cas"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char path[PATH_MAX];
        assert_true(path_of_text(cases[i][0], strlen(cases[i][0]), path));
        assert_string_equal(path, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(function_keys_of_each_terminal),
        cmocka_unit_test(keys_with_and_without_releases),
        cmocka_unit_test(reports_type_nothing),
        cmocka_unit_test(any_bytes_are_got_through),
        cmocka_unit_test(no_code_is_a_control_character),
        cmocka_unit_test(dragged_names_lose_their_quotes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
