/* ---- The cassette signal ---- */
