# The API listens beyond its container's loopback, so it starts only once a key exists:
#   export POSTGRES_PASSWORD=$(openssl rand -hex 24)
#   docker compose run --rm api keys create --workspace lab
#   docker compose up --detach --scale worker=3
name: robust-screening

x-program: &program
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    ConnectionStrings__Postgres: Host=postgres;Database=screening;Username=screening;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    command: ["postgres", "-c", "max_connections=400", "-c", "shared_buffers=512MB", "-c", "max_wal_size=4GB"]
    environment:
      POSTGRES_USER: screening
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - data:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "screening"]
      interval: 5s
      retries: 12

  api:
    <<: *program
    command: ["serve", "--workers", "0", "--urls", "http://0.0.0.0:5080"]
    ports:
      - "127.0.0.1:5080:5080"
    healthcheck:
      # The runtime image has no curl.
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/5080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *program
    command: ["worker"]

volumes:
  data:
