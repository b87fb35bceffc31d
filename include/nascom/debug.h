/* ---- Debugging ---- */
