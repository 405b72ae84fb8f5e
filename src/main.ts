print(VERSION);
