/* window_keys_test.c: SDL's key events, with times that the test chooses. */
#include "rig.h"
#include "window/keyboard.h"

static void a_double_letter_is_not_taken_for_a_repeat(void **state) {
    rig_t *rig = *state;
    static session_t session;
    session = (session_t){.machine = rig->machine, .player = rig->player};
    keyboard_t keyboard = {0};
    /* The last two are real repeats, which do not pile up behind keys that are still going in. */
    static const uint32_t times[] = {1000, 1001, 1500, 1530};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        const SDL_KeyboardEvent event = {.type = SDL_KEYDOWN,
                                         .timestamp = times[i],
                                         .repeat = i > 0,
                                         .keysym = {.scancode = SDL_SCANCODE_L, .sym = SDLK_l}};
        keyboard_key(&keyboard, &session, &event);
        keyboard_text(&keyboard, &session, "l");
    }
    player_release_keys(rig->player);
    let_keys_in(rig);
    assert_shows(rig, "Ok\nLL\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {AT_BASIC(a_double_letter_is_not_taken_for_a_repeat)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
