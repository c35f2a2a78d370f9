Mariners must report wrecks promptly.
