# The daemon with its broker and database, for the case in cases/plant.yaml.
# Put the four secrets into .env first, each from `openssl rand -hex 24`. None has a default.
services:
  hydrodaemon:
    build: {context: ., dockerfile: deploy/Dockerfile}
    command: [run, /cases/plant.yaml]
    environment:
      HYDRODAEMON_POSTGRES: "postgres://hydro:${POSTGRES_PASSWORD:?set it in .env}@postgres/hydro"
      HYDRODAEMON_RABBITMQ: "amqp://hydro:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq/"
      HYDRODAEMON_READ_TOKEN: "${READ_TOKEN:?set it in .env}"
      HYDRODAEMON_WRITE_TOKEN: "${WRITE_TOKEN:?set it in .env}"
    volumes: ["./cases:/cases:ro"]
    ports: ["127.0.0.1:5080:5080"]
    depends_on:
      postgres: {condition: service_healthy}
      rabbitmq: {condition: service_healthy}
    healthcheck: {test: [CMD, curl, -fsS, "http://127.0.0.1:5080/health/ready"], interval: 10s, start_period: 30s}
    restart: unless-stopped
    stop_grace_period: 30s
    cap_drop: [ALL]
  rabbitmq:
    image: rabbitmq:4
    # The broker keeps its data under its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: hydro
      RABBITMQ_DEFAULT_PASS: "${RABBITMQ_PASSWORD:?set it in .env}"
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    ports: ["127.0.0.1:5672:5672"]
    healthcheck: {test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity], interval: 10s, timeout: 10s, start_period: 60s}
    restart: unless-stopped
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: hydro
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set it in .env}"
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck: {test: [CMD, pg_isready, -h, 127.0.0.1, -U, hydro], interval: 5s, start_period: 30s}
    restart: unless-stopped
volumes:
  rabbitmq:
  postgres:
