# Two replicas that share their limits and locks through Redis.
#
#   cp ../../.env.example .env     # and fill it in
#   docker compose up --build
#
# They answer on 127.0.0.1:4000 and :4001. Put your TLS load balancer in front of both.
services:
  gateway:
    build: ../..
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '4000'
      REDIS_URL: redis://redis:6379
    ports:
      - 127.0.0.1:4000-4001:4000
    deploy:
      replicas: 2
    depends_on:
      redis:
        condition: service_healthy
    # Longer than DRAIN_TIMEOUT_MS, so that no write is cut short.
    stop_grace_period: 70s
    restart: unless-stopped
    read_only: true
    # An upload of unknown length passes through a temporary file.
    tmpfs: [/tmp]
    cap_drop: [ALL]

  redis:
    image: redis:7-alpine
    # It holds only counters and locks, so nothing is saved.
    command: [redis-server, --save, '', --appendonly, 'no']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
    restart: unless-stopped
