# Needs CATCHBOOK_HOSTS and POSTGRES_PASSWORD in deploy/.env: see docs/operations.md.
name: catchbook

x-catchbook: &catchbook
  build:
    context: ..
    dockerfile: deploy/Containerfile
  environment:
    CATCHBOOK_HOSTS: ${CATCHBOOK_HOSTS:?Set it to the public name of this server}
    CATCHBOOK_BEHIND_TLS_PROXY: "1"
    CATCHBOOK_TIME_ZONE: ${CATCHBOOK_TIME_ZONE:-Asia/Kolkata}
    CATCHBOOK_MAIL_URL: ${CATCHBOOK_MAIL_URL:-}
    CATCHBOOK_MAIL_FROM: ${CATCHBOOK_MAIL_FROM:-}
    CATCHBOOK_LOG_LEVEL: ${CATCHBOOK_LOG_LEVEL:-}
    CATCHBOOK_RUN_PAUSE_SECONDS: ${CATCHBOOK_RUN_PAUSE_SECONDS:-}
    CATCHBOOK_THIN_RUNS_AFTER_DAYS: ${CATCHBOOK_THIN_RUNS_AFTER_DAYS:-}
    DATABASE_URL: postgres://catchbook:${POSTGRES_PASSWORD:?Set it to a long random word}@database/catchbook
  volumes:
    - home:/var/lib/catchbook
  restart: unless-stopped
  depends_on:
    prepare:
      condition: service_completed_successfully

services:
  database:
    image: postgres:15
    environment:
      POSTGRES_USER: catchbook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    shm_size: 512mb
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=catchbook]
      interval: 5s
      retries: 20

  prepare:
    <<: *catchbook
    command: [catchbook, prepare]
    restart: "no"
    depends_on:
      database:
        condition: service_healthy

  web:
    <<: *catchbook
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health')"]
      interval: 30s

  worker:
    <<: *catchbook
    command: [catchbook, worker]
    stop_grace_period: 2m
    deploy:
      replicas: 2

  proxy:
    image: caddy:2
    environment:
      CATCHBOOK_HOSTS: ${CATCHBOOK_HOSTS}
      CATCHBOOK_UPSTREAM: web:8000
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    restart: unless-stopped
    depends_on: [web]

volumes:
  certificates:
  database:
  home:
